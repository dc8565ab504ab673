// Usage: real-peers QEMU AGENT NOBODY, which are addresses. Two schemas' clients in one program.
#include "expect.h"
#include "ga-qapi-client.h"
#include "qapi-client.h"

#include <string>

static void talk_to_agent(const char *address)
{
    QapiClientOptions options = {};

    options.guest_agent = true;
    QapiClient *agent = qapi_client_connect_with(address, &options, &error_abort);
    AgentInfo *info = qmp_call_guest_info(agent, &error_abort);

    EXPECT(strchr(info->version, '.') && qmp_call_guest_ping(agent, &err));
    qapi_free_AgentInfo(info);
    EXPECT(qmp_call_guest_sync_delimited(agent, 42, &err) == 42);
    qmp_call_guest_get_time(agent, &err);
    EXPECT_ERROR(agent, QAPI_CLIENT_REFUSED, "disabled");

    // The replies to those that time out must not be taken for later ones.
    for (int i = 0; i < 20; i++) {
        qmp_call_guest_sync_delimited(qapi_client_within(agent, 0), -1, nullptr);
        EXPECT(qmp_call_guest_sync_delimited(agent, i, &err) == i);
    }
    qapi_client_free(agent);
}

static void fail_to_connect(const char *address, const char *reason)
{
    QapiClientOptions options = {};

    options.connect_timeout = 200;
    options.wait_for_server = true;
    EXPECT(!qapi_client_connect_with(address, &options, &err));
    EXPECT(strstr(error_get_pretty(err), address) && strstr(error_get_pretty(err), reason));
    error_free_or_abort(&err);
}

int main(int, char **argv)
{
    QapiClient *qemu = qapi_client_connect(argv[1], &error_abort);
    Set *set = qmp_call_add_fd(qapi_client_with_fd(qemu, 1), 7, &error_abort);
    QDict *more = qdict_new();
    int stops = 0;

    talk_to_agent(argv[2]);
    fail_to_connect(argv[1], "another client");
    fail_to_connect(argv[3], "No such file");

    EXPECT(set->fdset_id == 7);
    qapi_free_Set(set);
    EXPECT(!qmp_call_add_fd(qapi_client_with_fd(qemu, 999), 7, &err));
    EXPECT_ERROR(qemu, QAPI_CLIENT_BAD_CALL, "descriptor 999");

    qmp_call_device_list_properties(qemu, "nothing", &err);
    EXPECT(error_get_class(err) == ERROR_CLASS_DEVICE_NOT_FOUND);
    EXPECT_ERROR(qemu, QAPI_CLIENT_REFUSED, "nothing");
    EXPECT(qmp_call_query_yank(qapi_client_out_of_band(qemu), &err));

    // That is more than the socket takes at once.
    qdict_put_str(more, "data", std::string(400000, 'x').c_str());
    EXPECT(qmp_call_object_add(qapi_client_with_arguments(qemu, more), "secret", "large", &err));

    qapi_event_on_stop(
        qemu, [](void *count) { ++*static_cast<int *>(count); }, &stops);
    EXPECT(qmp_call_stop(qemu, &err) && qapi_event_wait_stop(qemu, &err) && stops == 1);
    EXPECT(qapi_client_event_time(qemu) > 0);

    EXPECT(qmp_call_quit(qemu, &err));
    while (qapi_client_poll(qemu, -1, nullptr)) {
    }
    EXPECT(!qapi_event_wait_shutdown(qemu, &error_abort)->guest);
    EXPECT(!qmp_call_query_status(qemu, &err));
    EXPECT_ERROR(qemu, QAPI_CLIENT_CLOSED, "query-status");
    qapi_client_free(qemu);
    return 0;
}
