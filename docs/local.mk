dist_man_MANS += docs/man/oledd.8 docs/man/oledd.conf.5
dist_man_MANS += docs/man/oledctl.1 docs/man/liboledd.3
dist_doc_DATA += docs/architecture.md
dist_doc_DATA += docs/protocol.md docs/access.md
dist_doc_DATA += docs/drawing.md docs/live.md
dist_doc_DATA += docs/burn-in.md
dist_doc_DATA += docs/state.md
dist_doc_DATA += docs/performance.md
dist_doc_DATA += docs/panels.md docs/modules.md docs/troubleshooting.md

imagesdir = $(docdir)/images
dist_images_DATA = \
	docs/images/pattern-alternate-swapped.png \
	docs/images/pattern-bgr.png \
	docs/images/pattern-flipped.png \
	docs/images/pattern-mirrored.png \
	docs/images/pattern-offset-high.png \
	docs/images/pattern-offset-low.png \
	docs/images/pattern-right.png \
	docs/images/pattern-right-color.png \
	docs/images/pattern-right-strip.png \
	docs/images/pattern-row-offset.png \
	docs/images/pattern-sequential.png \
	docs/images/pattern-sequential-swapped.png \
	docs/images/pattern-sh1106.png \
	docs/images/pattern-size.png \
	docs/images/pattern-ssd1306.png \
	docs/images/pattern-strip-alternate.png \
	docs/images/pattern-strip-sequential.png \
	docs/images/pattern-turned.png
dist_doc_DATA += docs/tearing.md
dist_doc_DATA += docs/recovery.md
dist_doc_DATA += docs/planner.md
dist_doc_DATA += docs/install.md
dist_doc_DATA += docs/systemd.md
dist_doc_DATA += docs/recipes.md
