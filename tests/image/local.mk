TEST_HELPERS += tests/image/convert
tests_image_convert_LDADD = clients/image/libimage.la proto/libproto.la
