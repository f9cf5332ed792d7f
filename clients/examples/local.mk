examplesdir = $(docdir)/examples
dist_examples_DATA = clients/examples/hello.c clients/examples/meter.c clients/examples/sweep.c
