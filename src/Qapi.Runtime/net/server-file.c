/* The file of a Unix socket. */
#include "server-system.h"

typedef struct QapiFileFacts {
    uint64_t volume;
    uint64_t number;
    bool exists;
    bool is_socket;
} QapiFileFacts;

#ifdef _WIN32

#include <sddl.h>
#ifdef _MSC_VER
#pragma comment(lib, "advapi32")
#endif

typedef wchar_t QapiPathUnit;

static QapiPathUnit *whole_path_of(const char *path)
{
    wchar_t wide[sizeof(QapiUnixAddress)] = { 0 };

    (void)MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, sizeof(QapiUnixAddress));
    return _wfullpath(NULL, wide, 0);
}

static HANDLE open_file_itself(const QapiPathUnit *path, DWORD access)
{
    return CreateFileW(path, access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                       OPEN_EXISTING, FILE_FLAG_OPEN_REPARSE_POINT | FILE_FLAG_BACKUP_SEMANTICS,
                       NULL);
}

static QapiFileFacts facts_of_file(const QapiPathUnit *path)
{
    const DWORD socket_tag = 0x80000023;
    HANDLE file = open_file_itself(path, FILE_READ_ATTRIBUTES);
    QapiFileFacts facts = { .exists = file != INVALID_HANDLE_VALUE };
    BY_HANDLE_FILE_INFORMATION about;
    FILE_ATTRIBUTE_TAG_INFO tag;

    if (!facts.exists) {
        return facts;
    }
    if (GetFileInformationByHandle(file, &about) &&
        GetFileInformationByHandleEx(file, FileAttributeTagInfo, &tag, sizeof tag)) {
        facts.volume = about.dwVolumeSerialNumber;
        facts.number = (uint64_t)about.nFileIndexHigh << 32 | about.nFileIndexLow;
        facts.is_socket =
            (tag.FileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) && tag.ReparseTag == socket_tag;
    }
    (void)CloseHandle(file);
    return facts;
}

static void remove_file_at(const QapiPathUnit *path)
{
    (void)DeleteFileW(path);
}

static bool keep_to_owner(const QapiPathUnit *path)
{
    HANDLE file = open_file_itself(path, READ_CONTROL | WRITE_DAC);
    PSECURITY_DESCRIPTOR rights = NULL;
    bool is_done = file != INVALID_HANDLE_VALUE &&
                   ConvertStringSecurityDescriptorToSecurityDescriptorW(
                       L"D:P(A;;FA;;;OW)", SDDL_REVISION_1, &rights, NULL) &&
                   SetKernelObjectSecurity(file, DACL_SECURITY_INFORMATION, rights);
    DWORD code = GetLastError();

    (void)LocalFree(rights);
    if (file != INVALID_HANDLE_VALUE) {
        (void)CloseHandle(file);
    }
    WSASetLastError((int)code);
    return is_done;
}

static bool was_refused_by_nobody(void)
{
    return WSAGetLastError() == WSAECONNREFUSED;
}

#else

#include <sys/file.h>
#include <sys/stat.h>

#include "../base/buffer.h"

typedef char QapiPathUnit;

/* A daemon may change its folder later. */
static QapiPathUnit *whole_path_of(const char *path)
{
    char *folder = *path == '/' ? NULL : getcwd(NULL, 0);
    QapiBuffer whole = { 0 };

    qapi_buffer_printf(&whole, "%s%s%s", folder ? folder : "", folder ? "/" : "", path);
    free(folder);
    return qapi_buffer_take(&whole);
}

static QapiFileFacts facts_of_file(const QapiPathUnit *path)
{
    struct stat about;

    if (lstat(path, &about) != 0) {
        return (QapiFileFacts){ .exists = false };
    }
    return (QapiFileFacts){ (uint64_t)about.st_dev, about.st_ino, true, S_ISSOCK(about.st_mode) };
}

static void remove_file_at(const QapiPathUnit *path)
{
    (void)unlink(path);
}

static bool keep_to_owner(const QapiPathUnit *path)
{
    struct stat about;

    return lstat(path, &about) == 0 &&
           (!(about.st_mode & (S_IRWXG | S_IRWXO)) || chmod(path, S_IRUSR | S_IWUSR) == 0);
}

static bool was_refused_by_nobody(void)
{
    return errno == ECONNREFUSED;
}

/*
 * Between its bind() and listen() a socket looks stale, so servers that start together take turns.
 * Anyone can hold this lock, and so it is not awaited for long.
 */
static int lock_folder_of(const char *path)
{
    enum { TRIES = 100, PAUSE_MS = 10 };
    const char *slash = strrchr(path, '/');
    char *name = slash ? strndup(path, (size_t)(slash - path) + 1) : NULL;
    int folder = open(name ? name : ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);

    free(name);
    for (int i = 0; folder >= 0 && i < TRIES; i++) {
        if (flock(folder, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) {
            break;
        }
        (void)poll(NULL, 0, PAUSE_MS);
    }
    return folder;
}

#endif

struct QapiSocketFile {
    QapiPathUnit *path;
    QapiFileFacts facts;
};

static bool is_stale_socket(const QapiAddress *address)
{
    QapiSocket probe = qapi_socket_open(AF_UNIX);
    bool is_stale = probe != q_no_socket && connect(probe, &address->any, address->size) != 0 &&
                    was_refused_by_nobody();

    qapi_socket_close(probe);
    return is_stale;
}

static bool take_socket_name(QapiSocketFile *file, QapiSocket handle, const QapiAddress *address,
                             const char *text, Error **errp)
{
    QapiFileFacts earlier = facts_of_file(file->path);

    if (earlier.exists && !(earlier.is_socket && is_stale_socket(address))) {
        error_setg(errp, "Cannot listen on '%s': %s", text,
                   earlier.is_socket ? "the socket is in use" : "a file has that name");
        return false;
    }
    if (earlier.exists) {
        remove_file_at(file->path);
    }
#ifdef __linux__
    /* The file is then born with this mode. Elsewhere it gets it before anyone can connect. */
    (void)fchmod(handle, S_IRUSR | S_IWUSR);
#endif
    if (bind(handle, &address->any, address->size) == 0) {
        file->facts = facts_of_file(file->path);
        if (keep_to_owner(file->path) && listen(handle, SOMAXCONN) == 0) {
            return true;
        }
    }
    qapi_socket_fail(errp, qapi_socket_error(), "Cannot listen on", text);
    return false;
}

QapiSocketFile *qapi_socket_file_create(QapiSocket handle, const QapiAddress *address,
                                        const char *text, Error **errp)
{
    QapiSocketFile *file = qapi_malloc0(sizeof *file);
    bool is_listening;
#ifndef _WIN32
    int folder = lock_folder_of(address->local.sun_path);
#endif

    file->path = whole_path_of(address->local.sun_path);
    is_listening = take_socket_name(file, handle, address, text, errp);
#ifndef _WIN32
    if (folder >= 0) {
        (void)close(folder);
    }
#endif
    if (!is_listening) {
        qapi_socket_file_remove(file);
        return NULL;
    }
    return file;
}

void qapi_socket_file_remove(QapiSocketFile *file)
{
    QapiFileFacts now;

    if (!file) {
        return;
    }
    now = facts_of_file(file->path);
    if (file->facts.is_socket && now.is_socket && now.volume == file->facts.volume &&
        now.number == file->facts.number) {
        remove_file_at(file->path);
    }
    free(file->path);
    free(file);
}
