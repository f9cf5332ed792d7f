/* An ordered map that never allocates: each item brings its own node. Steps take O(log n). */
#ifndef SCENE_TREE_H
#define SCENE_TREE_H

#include <stdint.h>

/* Compared field by field. A tree's keys are unique, and all or none of them have a name. */
struct tree_key {
	const char *name; /* not copied */
	int64_t major, minor;
};

struct tree_node {
	struct tree_node *child[2]; /* smaller keys, larger keys */
	struct tree_key key;
	void *item; /* NULL while the node is in no tree */
};

/* Empty when zeroed. */
struct tree {
	struct tree_node *root;
};

void tree_insert(struct tree *tree, struct tree_node *node, struct tree_key key, void *item);

/* Does nothing if the node is in no tree. */
void tree_remove(struct tree *tree, struct tree_node *node);

/* These return an item, or NULL. */
void *tree_find(const struct tree *tree, struct tree_key key);
void *tree_first(const struct tree *tree);
void *tree_after(const struct tree *tree, const struct tree_node *node);

#endif
