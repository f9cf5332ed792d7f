TEST_HELPERS += tests/image/convert
tests_image_convert_LDADD = clients/image/libimage.la proto/libproto.la

EXTRA_DIST += tests/image/handmade.py tests/image/library.py
PYTHON_TESTS += \
	tests/image/test_formats.py \
	tests/image/test_gif.py \
	tests/image/test_looks.py \
	tests/image/test_qr.py \
	tests/image/test_refusals.py
