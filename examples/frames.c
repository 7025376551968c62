/*
 * Presents frames to paneld, with nothing but the C library: a bar sweeps once across the screen.
 *
 *     cc -D_GNU_SOURCE -o frames frames.c && ./frames
 */
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { WIDTH = 320, HEIGHT = 240, BAR = 8 }; /* paneld fits any size to the screen */

static uint32_t pixels[HEIGHT][WIDTH]; /* 0x00RRGGBB */

static FILE *connect_to_paneld(void)
{
    const char *path = getenv("PANELD_SOCKET");
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof(address.sun_path), "%s", path ? path : "/run/paneld/paneld.sock");
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd < 0 || connect(fd, (struct sockaddr *)&address, sizeof(address)) < 0)
        err(1, "cannot connect to %s", address.sun_path);
    return fdopen(fd, "r");
}

static void send_with_descriptor(int connection, char *request, int fd)
{
    union {
        struct cmsghdr header;
        char bytes[CMSG_SPACE(sizeof(fd))];
    } control = {
        .header = {.cmsg_len = CMSG_LEN(sizeof(fd)), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS}};
    memcpy(CMSG_DATA(&control.header), &fd, sizeof(fd));
    struct iovec text = {request, strlen(request)};
    struct msghdr message = {
        .msg_iov = &text, .msg_iovlen = 1, .msg_control = &control, .msg_controllen = sizeof(control)};
    if (sendmsg(connection, &message, MSG_NOSIGNAL) < 0)
        err(1, "cannot write to paneld");
}

/* Returns once the frame is on the glass, which paces the caller to the panel. */
static void present(FILE *paneld)
{
    int memfd = memfd_create("frame", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (memfd < 0 || write(memfd, pixels, sizeof(pixels)) != (ssize_t)sizeof(pixels) ||
        fcntl(memfd, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_WRITE) < 0)
        err(1, "cannot make a sealed memfd");
    char request[32], answer[1024] = "no answer";
    snprintf(request, sizeof(request), "frame %dx%d\n", WIDTH, HEIGHT);
    send_with_descriptor(fileno(paneld), request, memfd);
    close(memfd);
    if (!fgets(answer, sizeof(answer), paneld) || !strstr(answer, "\"ok\":true"))
        errx(1, "paneld: %s", answer);
}

int main(void)
{
    FILE *paneld = connect_to_paneld();
    for (int left = 0; left < WIDTH; left += BAR) {
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++)
                pixels[y][x] = x >= left && x < left + BAR ? 0xffff00 : 0x0000ff;
        present(paneld);
    }
    fclose(paneld);
    return 0;
}
