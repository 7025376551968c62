#include "bench/groups.h"
#include "bench/measure.h"
#include "bench/subject.h"

#include <unistd.h>

enum { FRAMES = 300 };

/* The pauses sweep the moment of sending across the frame period. */
static void time_frames(const char *work, const char *panel)
{
    struct subject subject = subject_start(panel);
    double period_ms = 1000 / subject_ask(&subject.client, "status", "frame_hz"), taken_ms[FRAMES];
    struct image pictures[] = {noise_image(640, 480), noise_image(640, 480)};
    subject_show_frame(&subject.client, &pictures[1]);
    for (int i = 0; i < FRAMES; i++) {
        usleep((useconds_t)(period_ms * MSEC * i / FRAMES));
        taken_ms[i] = subject_show_frame(&subject.client, &pictures[i % 2]) / MSEC;
    }
    report_excess(work, percentile(taken_ms, FRAMES, 0.99), "a frame period", period_ms, 2);
    image_free(&pictures[0]);
    image_free(&pictures[1]);
    subject_stop(&subject);
}

void bench_stream(void)
{
    time_frames("Streamed frame to its flip, TFT, 99th percentile", BENCH_TFT);
    time_frames("Streamed frame to its flip, STN, 99th percentile", BENCH_STN);
}
