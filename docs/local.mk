dist_man_MANS += docs/man/oledd.8 docs/man/oledd.conf.5
dist_man_MANS += docs/man/oledctl.1 docs/man/liboledd.3
dist_doc_DATA += docs/architecture.md
dist_doc_DATA += docs/protocol.md
dist_doc_DATA += docs/drawing.md
