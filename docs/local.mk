dist_doc_DATA += docs/architecture.md
dist_doc_DATA += docs/protocol.md
