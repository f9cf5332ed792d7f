dist_doc_DATA += docs/architecture.md
dist_doc_DATA += docs/protocol.md
dist_doc_DATA += docs/drawing.md
