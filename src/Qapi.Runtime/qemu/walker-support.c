/* What walker.c needs from its runtime, for QEMU's. It is compiled only as part of the output. */

/* BEGIN SHARED */
static void *qapi_realloc(void *memory, size_t count, size_t size)
{
    return g_realloc_n(memory, count, size);
}

static bool no_branch_fits(Visitor *v, const char *name, QType found, const QapiVariants *variants,
                           Error **errp)
{
    (void)v, (void)variants;
    error_setg(errp, "Parameter '%s' cannot be of the JSON type %s", name ? name : "null",
               QType_str(found));
    return false;
}
/* END SHARED */
