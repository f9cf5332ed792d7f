/* Owners and identities: who can reach which layer. */
#include "daemon/scene/internal.h"

#include <stdlib.h>
#include <string.h>

static struct identity *identity_acquire(struct scene *scene, const char *name)
{
	struct identity *identity =
		tree_find(&scene->identities, (struct tree_key){ .name = name });

	if (!identity) {
		const size_t size = strlen(name) + 1;

		identity = calloc(1, sizeof(*identity) + size);
		if (!identity)
			return NULL;
		memcpy(identity->name, name, size);
		tree_insert(&scene->identities, &identity->by_name,
		            (struct tree_key){ .name = identity->name }, identity);
	}
	identity->users++;
	return identity;
}

void identity_release(struct scene *scene, struct identity *identity)
{
	if (--identity->users > 0)
		return;
	tree_remove(&scene->identities, &identity->by_name);
	free(identity);
}

struct owner *owner_new(struct scene *scene, const char *identity, void *data)
{
	struct owner *owner = calloc(1, sizeof(*owner));

	if (!owner)
		return NULL;
	owner->identity = identity_acquire(scene, identity);
	if (!owner->identity) {
		free(owner);
		return NULL;
	}
	owner->scene = scene;
	owner->data = data;
	owner->ceiling = PRIORITY_ALERT;
	LIST_INIT(&owner->written);
	TAILQ_INIT(&owner->held);
	return owner;
}

void owner_limit(struct owner *owner, enum priority ceiling)
{
	owner->ceiling = ceiling;
}

void owner_free(struct owner *owner, int64_t now)
{
	if (!owner)
		return;
	owner_drop_stages(owner);
	while (!LIST_EMPTY(&owner->written)) {
		struct layer *layer = LIST_FIRST(&owner->written);

		layer_set_writer(layer, NULL);
		if (!layer->spec.keep)
			layer_destroy(layer);
	}
	identity_release(owner->scene, owner->identity);
	scene_settle(owner->scene, now);
	free(owner);
}

struct layer *names_find(const struct names *names, const char *name)
{
	return tree_find(&names->layers, (struct tree_key){ .name = name });
}

struct layer *owner_find(const struct owner *owner, const char *name)
{
	struct layer *own = names_find(&owner->own, name);

	return own ? own : names_find(&owner->identity->kept, name);
}

struct layer *owner_find_handle(const struct owner *owner, uint16_t handle)
{
	struct layer *layer =
		tree_find(&owner->scene->handles, (struct tree_key){ .major = handle });

	if (layer && (layer->home == &owner->own || layer->home == &owner->identity->kept))
		return layer;
	return NULL;
}

void layer_set_home(struct layer *layer, struct names *home)
{
	if (layer->home == home)
		return;
	if (layer->home) {
		tree_remove(&layer->home->layers, &layer->by_name);
		layer->home->count--;
	}
	layer->home = home;
	if (home) {
		tree_insert(&home->layers, &layer->by_name,
		            (struct tree_key){ .name = layer->spec.name }, layer);
		home->count++;
	}
}

void layer_set_writer(struct layer *layer, struct owner *writer)
{
	if (layer->writer)
		LIST_REMOVE(layer, in_written);
	layer->writer = writer;
	if (writer)
		LIST_INSERT_HEAD(&writer->written, layer, in_written);
}
