/* A treap: ordered by key, and balanced by keeping heavier nodes above lighter ones. */
#include "daemon/scene/tree.h"

#include <stddef.h>
#include <string.h>

/* A hash of the address, so that no choice of keys can unbalance the tree. */
static uint64_t weight(const struct tree_node *node)
{
	const uint64_t golden_ratio = UINT64_C(0x9e3779b97f4a7c15);
	const uint64_t hash = (uintptr_t)node * golden_ratio;

	return (hash ^ hash >> 32) * golden_ratio;
}

static int compare(const struct tree_key *a, const struct tree_key *b)
{
	const int by_name = a->name ? strcmp(a->name, b->name) : 0;

	if (by_name != 0)
		return by_name;
	if (a->major != b->major)
		return a->major < b->major ? -1 : 1;
	return (a->minor > b->minor) - (a->minor < b->minor);
}

static struct tree_node **link_towards(struct tree_node *node, const struct tree_key *key)
{
	return &node->child[compare(key, &node->key) > 0];
}

void tree_insert(struct tree *tree, struct tree_node *node, struct tree_key key, void *item)
{
	struct tree_node **link = &tree->root;
	struct tree_node **ends[2] = { &node->child[0], &node->child[1] };

	node->key = key;
	node->item = item;
	while (*link && weight(*link) > weight(node))
		link = link_towards(*link, &key);

	/* Split what hangs here into the new node's two subtrees. */
	for (struct tree_node *rest = *link; rest;) {
		const int side = compare(&rest->key, &key) > 0;

		*ends[side] = rest;
		ends[side] = &rest->child[!side];
		rest = rest->child[!side];
	}
	*ends[0] = *ends[1] = NULL;
	*link = node;
}

void tree_remove(struct tree *tree, struct tree_node *node)
{
	struct tree_node **link = &tree->root;

	if (!node->item)
		return;
	while (*link != node)
		link = link_towards(*link, &node->key);

	/* Merge its two subtrees in its place. */
	while (node->child[0] && node->child[1]) {
		const int side = weight(node->child[1]) > weight(node->child[0]);

		*link = node->child[side];
		link = &(*link)->child[!side];
		node->child[side] = *link;
	}
	*link = node->child[0] ? node->child[0] : node->child[1];
	node->item = NULL;
}

void *tree_find(const struct tree *tree, struct tree_key key)
{
	for (const struct tree_node *node = tree->root; node;) {
		const int order = compare(&key, &node->key);

		if (order == 0)
			return node->item;
		node = node->child[order > 0];
	}
	return NULL;
}

void *tree_first(const struct tree *tree)
{
	void *first = NULL;

	for (const struct tree_node *node = tree->root; node; node = node->child[0])
		first = node->item;
	return first;
}

void *tree_after(const struct tree *tree, const struct tree_node *node)
{
	void *next = NULL;

	for (const struct tree_node *other = tree->root; other;) {
		const int passed = compare(&other->key, &node->key) <= 0;

		if (!passed)
			next = other->item;
		other = other->child[passed];
	}
	return next;
}
