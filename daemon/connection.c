#include "daemon/connection.h"

#include "common/util.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/sockios.h>
#include <string.h>
#include <sys/ioctl.h>

enum { MOST_UNREAD = 256 * 1024 };

void connection_open(struct connection *connection, int socket)
{
    *connection = (struct connection){.socket = socket, .input_fd = -1, .output_fd = -1};
}

static void drop_output(struct connection *connection)
{
    free(connection->output);
    connection->output = NULL;
    connection->output_size = 0;
    close_fd(&connection->output_fd);
}

void connection_close(struct connection *connection)
{
    drop_output(connection);
    close_fd(&connection->input_fd);
    close_fd(&connection->socket);
}

enum line_state connection_peek(const struct connection *connection)
{
    if (memchr(connection->input, '\n', connection->input_size))
        return LINE_READY;
    if (connection->input_size == sizeof(connection->input))
        return LINE_TOO_LONG;
    return connection->input_ended && connection->input_size > 0 ? LINE_READY : LINE_NONE;
}

void connection_read(struct connection *connection)
{
    if (connection->input_ended || connection_peek(connection) != LINE_NONE)
        return;
    int fd;
    ssize_t got = protocol_receive(connection->socket, connection->input + connection->input_size,
                                   sizeof(connection->input) - connection->input_size, &fd);
    if (fd >= 0) {
        close_fd(&connection->input_fd);
        connection->input_fd = fd;
    }
    connection->input_ended = got == 0 || (got < 0 && errno != EAGAIN && errno != EINTR);
    connection->input_size += (size_t)MAX(got, 0);
}

void connection_take_line(struct connection *connection, char *line)
{
    const char *end = memchr(connection->input, '\n', connection->input_size);
    size_t length = end ? (size_t)(end - connection->input) : connection->input_size,
           taken = length + (end != NULL);
    /* A NUL would hide the rest of the line, and turn a wrong request into another that is right. */
    memcpy(line, connection->input, length);
    for (char *nul; (nul = memchr(line, '\0', length));)
        *nul = '?';
    line[length] = '\0';
    connection->input_size -= taken;
    memmove(connection->input, connection->input + taken, connection->input_size);
}

void connection_flush(struct connection *connection)
{
    if (connection->output_size == 0)
        return;
    ssize_t sent =
        protocol_send(connection->socket, connection->output, connection->output_size, connection->output_fd);
    if (sent < 0 && errno != EAGAIN && errno != EINTR)
        connection->output_ended = true;
    if (connection->output_ended || (size_t)sent == connection->output_size) {
        drop_output(connection);
    } else if (sent > 0) {
        close_fd(&connection->output_fd);
        connection->output_size -= (size_t)sent;
        memmove(connection->output, connection->output + sent, connection->output_size);
    }
}

void connection_write(struct connection *connection, const char *line, int fd)
{
    size_t length = strlen(line), size = connection->output_size + length + 1;
    char *grown = connection->output_ended || size > MOST_UNREAD ? NULL : realloc(connection->output, size);
    if (!grown) {
        connection->output_ended = true;
        drop_output(connection);
        return;
    }
    *(char *)mempcpy(grown + connection->output_size, line, length) = '\n';
    connection->output = grown;
    connection->output_size = size;
    if (fd >= 0) {
        close_fd(&connection->output_fd);
        connection->output_fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
        connection->has_sent_fd = true;
    }
    connection_flush(connection);
}

bool connection_has_unread_fd(struct connection *connection)
{
    int unread = 0;
    if (connection->has_sent_fd && ioctl(connection->socket, SIOCOUTQ, &unread) == 0 && unread == 0)
        connection->has_sent_fd = false;
    return connection->has_sent_fd;
}
