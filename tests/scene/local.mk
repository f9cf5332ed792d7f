UNIT_TESTS += tests/scene/test_layers tests/scene/test_model tests/scene/test_tree \
	tests/scene/test_scroll tests/scene/test_turns

# The fixture counts allocations and makes them fail.
SCENE_FIXTURE = tests/scene/fixture.c tests/scene/fixture.h tests/scene/specs.h
SCENE_FIXTURE_FLAGS = $(AM_LDFLAGS) -Wl,--wrap=malloc,--wrap=calloc
tests_scene_test_layers_SOURCES = tests/scene/test_layers.c $(SCENE_FIXTURE)
tests_scene_test_layers_LDFLAGS = $(SCENE_FIXTURE_FLAGS)
tests_scene_test_model_SOURCES = tests/scene/test_model.c $(SCENE_FIXTURE)
tests_scene_test_model_LDFLAGS = $(SCENE_FIXTURE_FLAGS)
tests_scene_test_scroll_SOURCES = tests/scene/test_scroll.c $(SCENE_FIXTURE)
tests_scene_test_scroll_LDFLAGS = $(SCENE_FIXTURE_FLAGS)
tests_scene_test_turns_SOURCES = tests/scene/test_turns.c $(SCENE_FIXTURE)
tests_scene_test_turns_LDFLAGS = $(SCENE_FIXTURE_FLAGS)
UNIT_TESTS += tests/scene/test_burn_in
