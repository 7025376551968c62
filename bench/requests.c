/* Requests over the socket, and panelctl as a whole process. */
#include "bench/groups.h"
#include "bench/measure.h"
#include "bench/subject.h"

#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { BUSY_REQUESTS = 200000 };

struct exchange {
    int socket;
    const char *line;
};

static void exchange(void *context)
{
    const struct exchange *with = context;
    char answer[8192];
    ssize_t got = write(with->socket, with->line, strlen(with->line));
    do
        got = got > 0 ? read(with->socket, answer, sizeof(answer)) : 0;
    while (got > 0 && answer[got - 1] != '\n');
    require(got > 0, "a request got no answer");
}

static pid_t start_echo(int *socket)
{
    int ends[2];
    require(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0, "cannot make a socket");
    pid_t child = child_fork();
    if (child == 0) {
        char line[64];
        for (ssize_t got; (got = read(ends[1], line, sizeof(line))) > 0;)
            require(write(ends[1], line, (size_t)got) == got, "the echo failed");
        _exit(0);
    }
    close(ends[1]);
    *socket = ends[0];
    return child;
}

static pid_t start_stream(void)
{
    pid_t child = child_fork();
    if (child == 0) {
        child_pin(0, 1);
        struct client client;
        subject_connect(&client);
        struct image pictures[] = {noise_image(640, 480), noise_image(640, 480)};
        for (int i = 0;; i ^= 1)
            subject_show_frame(&client, &pictures[i]);
    }
    return child;
}

static void time_beside_stream(struct exchange *request, double median_us)
{
    pid_t stream = start_stream();
    usleep(300 * MSEC);
    double *taken = allocate(BUSY_REQUESTS * sizeof(*taken));
    for (int i = 0; i < BUSY_REQUESTS; i++) {
        double start = now_us();
        exchange(request);
        taken[i] = now_us() - start;
    }
    require(waitpid(stream, NULL, WNOHANG) == 0, "the stream stopped");
    child_stop(stream);
    report_ratio("`backlight` while a stream plays, 99th percentile", percentile(taken, BUSY_REQUESTS, 0.99),
                 "its median at rest", median_us, "µs", 5);
    report_ratio("The same, 99.99th percentile", percentile(taken, BUSY_REQUESTS, 0.9999),
                 "its median at rest", median_us, "µs", NO_TARGET);
    free(taken);
}

/* Both ends share a processor, or the time to wake another would hide the work. */
void bench_requests(void)
{
    child_pin(0, 0);
    struct subject subject = subject_start(BENCH_TFT);
    struct exchange bare = {.line = "backlight\n"}, level = {subject.client.socket, "backlight\n"};
    struct exchange status = {subject.client.socket, "status\n"};
    pid_t echo = start_echo(&bare.socket);
    struct runner runners[] = {{exchange, &bare, 0}, {exchange, &level, 0}, {exchange, &status, 0}};
    race(runners, COUNT_OF(runners), 200, 100);
    child_stop(echo);
    close(bare.socket);
    report_ratio("Request `backlight`", runners[1].median_us, "bare echo", runners[0].median_us, "µs", 2);
    report_ratio("Request `status`", runners[2].median_us, "bare echo", runners[0].median_us, "µs", 2);
    time_beside_stream(&level, runners[1].median_us);
    subject_stop(&subject);
    child_pin(0, -1);
}

static void run_program(void *context)
{
    char **words = context;
    pid_t child;
    int status = -1;
    if (posix_spawn(&child, words[0], NULL, NULL, words, environ) == 0)
        waitpid(child, &status, 0);
    require(status == 0, "a timed command failed");
}

/* The level alternates, so that each run has something to change. */
static void run_backlight(void *panelctl)
{
    static bool odd;
    odd = !odd;
    run_program((char *[]){panelctl, "backlight", odd ? "50" : "51", "--fade", "0ms", NULL});
}

void bench_command(void)
{
    child_pin(0, 0);
    struct subject subject = subject_start(BENCH_TFT);
    struct runner runners[] = {{run_backlight, subject_program("panelctl"), 0},
                               {run_program, (char *[]){"/bin/true", NULL}, 0}};
    race(runners, COUNT_OF(runners), 60, 10);
    report_ratio("`panelctl backlight 50 --fade 0ms`", runners[0].median_us, "`/bin/true`",
                 runners[1].median_us, "µs", 3);
    subject_stop(&subject);
    child_pin(0, -1);
}
