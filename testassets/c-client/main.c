/* Adds a disk to a running QEMU, pauses it, and makes it quit. */
#include <stdio.h>

#include "qapi-client.h"

static void print_status(QapiClient *qemu)
{
    StatusInfo *info = qmp_call_query_status(qemu, &error_fatal);

    printf("QEMU is %s\n", RunState_str(info->status));
    qapi_free_StatusInfo(info);
}

static void add_disk(QapiClient *qemu)
{
    char name[] = "disk";
    Disk disk = { .driver = DRIVER_NULL_CO, .node_name = name };
    NodeList *nodes;

    qmp_call_blockdev_add(qemu, &disk, &error_fatal);
    nodes = qmp_call_query_named_block_nodes(qemu, &error_fatal);
    for (const NodeList *node = nodes; node; node = node->next) {
        printf("%s is a %s\n", node->value->node_name, Driver_str(node->value->drv));
    }
    qapi_free_NodeList(nodes);
}

int main(int argc, char **argv)
{
    QapiClientOptions options = { .wait_for_server = true };
    QapiClient *qemu;

    if (argc != 2) {
        (void)fputs("Usage: Client tcp:HOST:PORT | unix:PATH\n", stderr);
        return 2;
    }
    qemu = qapi_client_connect_with(argv[1], &options, &error_fatal);
    print_status(qemu);
    add_disk(qemu);

    qmp_call_stop(qemu, &error_fatal);
    qapi_event_wait_stop(qemu, &error_fatal);
    print_status(qemu);

    qmp_call_quit(qemu, &error_fatal);
    qapi_client_free(qemu);
    return 0;
}
