#include "base/process.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    KILL_DELAY_MS = 2000,
    GROUP_CHECK_MS = 10,
    FIRST_SPARE_DESCRIPTOR = 10,
    READ_SIZE = 16384,
    CANNOT_RUN = 127
};

struct process {
    pid_t pid; /* also its process group */
    int input;
    int output;
    int lifeline; /* a pipe that it and its children inherit, and that hangs up when the last has ended */
    struct buffer printed;
    size_t output_limit;
    int64_t alarm;
    int64_t kill_time;           /* once it is being stopped */
    enum process_end stop_cause; /* PROCESS_RUNNING unless we have signalled it */
    struct process_outcome outcome;
};

static void close_descriptor(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

/* A file in memory takes input of any size at once, whether or not the child reads it. */
static bool open_input(const char *text, int ends[2])
{
    if (!text)
        return pipe2(ends, O_CLOEXEC) == 0 && fcntl(ends[1], F_SETFL, O_NONBLOCK) == 0;
    ends[0] = memfd_create("input", MFD_CLOEXEC);
    return ends[0] >= 0 && write_fully(ends[0], text, strlen(text)) && lseek(ends[0], 0, SEEK_SET) == 0;
}

static bool open_output(size_t limit, int ends[2])
{
    return !limit || (pipe2(ends, O_CLOEXEC) == 0 && fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0);
}

/* A signal for the parent's group may have come between the fork and setpgid, and waits, as it is blocked.
   Only the parent's own is meant for the command. */
static void drop_signals_for_parent(pid_t parent)
{
    sigset_t all;
    siginfo_t received;
    bool stopped = false;

    sigfillset(&all);
    while (sigtimedwait(&all, &received, &(struct timespec){0}) > 0)
        stopped |= received.si_signo == SIGTERM && received.si_pid == parent;
    if (stopped)
        raise(SIGTERM);
}

static _Noreturn void become_command(const struct process_request *request, int input, int output,
                                     int lifeline, pid_t parent)
{
    sigset_t none;

    setpgid(0, 0);
    fcntl(lifeline, F_DUPFD, FIRST_SPARE_DESCRIPTOR);
    drop_signals_for_parent(parent);
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
    /* Outside the foreground group, a write to the terminal could otherwise suspend it. */
    signal(SIGTTOU, SIG_IGN);
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    for (size_t i = 0; request->environment && i < request->environment->count; i++)
        putenv(request->environment->items[i]);
    if (prctl(PR_SET_PDEATHSIG, SIGTERM) == 0 && getppid() == parent && dup2(input, STDIN_FILENO) >= 0 &&
        dup2(output, STDOUT_FILENO) >= 0)
        execl("/bin/sh", "sh", "-c", request->command, (char *)NULL);
    _exit(CANNOT_RUN);
}

struct process *process_start(const struct process_request *request, struct error *error)
{
    int input[2] = {-1, -1};
    int output[2] = {-1, -1};
    int lifeline[2] = {-1, -1};
    const pid_t parent = getpid();
    const pid_t pid = open_input(request->input, input) && open_output(request->output_limit, output) &&
                              pipe2(lifeline, O_CLOEXEC) == 0
                          ? fork()
                          : -1;

    if (pid == 0)
        become_command(request, input[0], output[1] >= 0 ? output[1] : STDERR_FILENO, lifeline[1], parent);
    if (pid < 0)
        error_from_errno(error, "cannot start a process");
    close_descriptor(&input[0]);
    close_descriptor(&output[1]);
    close_descriptor(&lifeline[1]);
    if (pid < 0) {
        close_descriptor(&input[1]);
        close_descriptor(&output[0]);
        close_descriptor(&lifeline[0]);
        return NULL;
    }
    /* The child does the same, but a signal for the group may come before it gets there. */
    setpgid(pid, pid);

    struct process *process = xmalloc(sizeof *process);

    *process = (struct process){.pid = pid,
                                .input = input[1],
                                .output = output[0],
                                .lifeline = lifeline[0],
                                .output_limit = request->output_limit,
                                .alarm = request->deadline ? request->deadline : NEVER};
    return process;
}

static void stop_because(struct process *process, enum process_end cause)
{
    if (process->outcome.end != PROCESS_RUNNING || process->stop_cause != PROCESS_RUNNING)
        return;
    process->stop_cause = cause;
    process->alarm = process->kill_time = steady_clock() + KILL_DELAY_MS;
    kill(-process->pid, SIGTERM);
}

void process_stop(struct process *process)
{
    stop_because(process, PROCESS_STOPPED);
}

static void collect_output(struct process *process)
{
    struct buffer *printed = &process->printed;

    while (process->output >= 0) {
        const ssize_t count = read(process->output, buffer_reserve(printed, READ_SIZE), READ_SIZE);

        if (count < 0 && (errno == EAGAIN || errno == EINTR))
            return;
        buffer_set_length(printed, printed->length + (count > 0 ? (size_t)count : 0));
        if (printed->length > process->output_limit)
            stop_because(process, PROCESS_TALKED_TOO_MUCH);
        if (count <= 0 || printed->length > process->output_limit)
            close_descriptor(&process->output);
    }
}

/* It is not reaped yet, so its number still names its group and no other. */
static bool has_ended(const struct process *process)
{
    siginfo_t child = {0};

    return waitid(P_PID, (id_t)process->pid, &child, WEXITED | WNOHANG | WNOWAIT) != 0 || child.si_pid;
}

/* SIGTERM ends a shell at once, but what it has started may need the whole delay, as to stop a machine. */
static bool group_winds_up(const struct process *process)
{
    return process->stop_cause != PROCESS_RUNNING && steady_clock() < process->kill_time &&
           poll(&(struct pollfd){.fd = process->lifeline}, 1, 0) == 0;
}

static void reap(struct process *process)
{
    int status = 0;
    pid_t reaped;

    if (process->stop_cause != PROCESS_RUNNING)
        kill(-process->pid, SIGKILL);
    while ((reaped = waitpid(process->pid, &status, 0)) < 0 && errno == EINTR)
        continue;
    if (process->stop_cause != PROCESS_RUNNING)
        process->outcome = (struct process_outcome){process->stop_cause, 0};
    else if (reaped < 0)
        process->outcome = (struct process_outcome){PROCESS_EXITED, CANNOT_RUN};
    else if (WIFEXITED(status))
        process->outcome = (struct process_outcome){PROCESS_EXITED, WEXITSTATUS(status)};
    else
        process->outcome = (struct process_outcome){PROCESS_SIGNALLED, WTERMSIG(status)};
    process->alarm = NEVER;
    close_descriptor(&process->lifeline);
    close_descriptor(&process->input);
    close_descriptor(&process->output);
}

struct process_outcome process_update(struct process *process)
{
    if (process->outcome.end != PROCESS_RUNNING)
        return process->outcome;

    const bool ended = has_ended(process);

    collect_output(process);
    if (ended && group_winds_up(process)) {
        process->alarm = steady_clock() + GROUP_CHECK_MS;
    } else if (ended) {
        reap(process);
    } else if (steady_clock() >= process->alarm) {
        if (process->stop_cause != PROCESS_RUNNING) {
            kill(-process->pid, SIGKILL);
            process->alarm = NEVER;
        }
        stop_because(process, PROCESS_TIMED_OUT);
    }
    return process->outcome;
}

void process_free(struct process *process)
{
    if (!process)
        return;
    if (process->outcome.end == PROCESS_RUNNING) {
        process->stop_cause = PROCESS_STOPPED;
        reap(process);
    }
    buffer_free(&process->printed);
    free(process);
}

int process_output_descriptor(const struct process *process)
{
    return process->output;
}

int process_input_descriptor(const struct process *process)
{
    return process->input;
}

int64_t process_alarm(const struct process *process)
{
    return process->alarm;
}

struct buffer *process_output(struct process *process)
{
    return &process->printed;
}

char *process_describe(struct process_outcome outcome)
{
    switch (outcome.end) {
    case PROCESS_EXITED:
        return xasprintf("exited with status %d", outcome.code);
    case PROCESS_SIGNALLED:
        return xasprintf("was ended by signal %d", outcome.code);
    case PROCESS_TIMED_OUT:
        return xstrdup("was stopped at its time limit");
    case PROCESS_TALKED_TOO_MUCH:
        return xstrdup("was stopped for printing too much");
    case PROCESS_STOPPED:
        return xstrdup("was stopped");
    case PROCESS_RUNNING:
        break;
    }
    return xstrdup("is still running");
}
