// SPDX-License-Identifier: GPL-2.0-only
/* Any bytes are refused, or are a tree within those bytes whose parameters take any value. */

#include <assert.h>

#include "fuzz.h"
#include "pi/overlay.h"

static void check_tree(const struct fdt *fdt, const char *data, size_t size)
{
	const struct fdt_property *property;
	int node;

	for (node = 0; node < fdt->node_count; node++)
		assert(fdt->nodes[node].parent < node &&
		       fdt->nodes[node].name + strlen(fdt->nodes[node].name) <= data + size);
	for (property = fdt->properties; property < fdt->properties + fdt->count; property++)
		assert(property->node >= 0 && property->node < fdt->node_count &&
		       property->value >= data && property->value + property->size <= data + size);
}

/* The parameter moves to memory of its own, as if the file ended with it, for ASan to guard. */
static void apply(struct overlay *overlay, struct fdt_property *parameter)
{
	static const char *const values[] = { NULL, "", "1", "off", "0x10", "grb" };
	const char *value = parameter->value;
	char *copy = calloc(parameter->size + 1, 1);
	struct error error;
	size_t i;

	parameter->value = memcpy(copy, value, parameter->size);
	assert(overlay_knows(overlay, parameter->name));
	for (i = 0; i < ARRAY_SIZE(values); i++)
		assert(overlay_apply(overlay, parameter->name, values[i], &error) ||
		       *error.message);
	parameter->value = value;
	free(copy);
}

int fuzz_one(const uint8_t *data, size_t size)
{
	struct overlay overlay;
	const char *similar;
	size_t i;

	if (overlay_parse(&overlay, memcpy(calloc(size + 1, 1), data, size), size)) {
		check_tree(&overlay.fdt, overlay.data, size);
		similar = overlay_similar(&overlay, "ledz");
		assert(!similar || overlay_knows(&overlay, similar));
		/* check applies only the parameters of an overlay that has a strip. */
		for (i = 0; overlay.strip != FDT_NO_NODE && i < overlay.fdt.count; i++)
			if (overlay.fdt.properties[i].node == overlay.parameters)
				apply(&overlay, &overlay.fdt.properties[i]);
	}
	overlay_free(&overlay);
	return 0;
}
