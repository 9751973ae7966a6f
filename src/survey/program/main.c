/* The first process. It never touches OpenGL, so it outlives a case that crashes or hangs. */

#define CASE_COUNT ((int)(sizeof cases / sizeof cases[0]))
#define LINE_TEXT 58
#define MAX_RECORD 65536

static const char *usage[] = {
    "Usage: survey [--quick] [--risky] [CASE...] > results.txt",
    "  --quick  Leave out the rates",
    "  --risky  Also run the cases that could hang the machine. Save your work first",
    "  --list   List the cases",
    "  CASE     Run only the cases that are named",
};

static unsigned long crc32_of(const char *text)
{
    unsigned long crc = 0xffffffffUL;
    int bit;
    for (; *text; text++)
        for (crc ^= (unsigned char)*text, bit = 0; bit < 8; bit++)
            crc = crc & 1 ? crc >> 1 ^ 0xedb88320UL : crc >> 1;
    return crc ^ 0xffffffffUL;
}

/* Prints a record in lines that are short, numbered and checked, so that they survive being mailed. */
static void print_record(const char *record)
{
    static int number;
    char line[LINE_TEXT + 20];
    size_t at = 0;

    do {
        sprintf(line, "%04d%c%.*s", ++number, at ? '+' : ':', LINE_TEXT, record + at);
        printf("@%s,%04lx;\n", line, crc32_of(line) & 0xffff);
        at += LINE_TEXT;
    } while (at < strlen(record));
    if (fflush(stdout) != 0) {
        perror("survey: cannot write the results");
        exit(2);
    }
}

static void run_in_child(const Case *survey_case)
{
    open_drawable(survey_case);
    check_needs(survey_case->needs);
    if (!survey_case->run)
        end_case("skipped", "the headers lack one of its functions");
    fprintf(records, "visual,%d,%d,%d,%d,%d,%d,%d,%d,%d", attribute(visual, GLX_RED_SIZE),
            attribute(visual, GLX_GREEN_SIZE), attribute(visual, GLX_BLUE_SIZE), attribute(visual, GLX_ALPHA_SIZE),
            attribute(visual, GLX_DOUBLEBUFFER) != 0, attribute(visual, GLX_DEPTH_SIZE),
            attribute(visual, GLX_STENCIL_SIZE), attribute(visual, GLX_ACCUM_RED_SIZE),
            attribute(visual, SAMPLES_ATTRIBUTE));
    end_record();
    survey_case->run();
    glFinish();
    if (survey_case != cases && was_covered())
        end_case("skipped", "its window was covered");
    glXMakeCurrent(display, None, NULL);
    XSync(display, False);
    end_case("ran", NULL);
}

/* Prints the records that come down the pipe, and keeps the last in `record`. Gives 0 if time ran out first. */
static int relay(int pipe_end, double deadline, char *record)
{
    char block[4096];
    struct pollfd watched;
    long count, i, length = 0;

    watched.fd = pipe_end;
    watched.events = POLLIN;
    while (seconds_now() < deadline) {
        if (poll(&watched, 1, 200) <= 0)
            continue;
        count = (long)read(pipe_end, block, sizeof block);
        if (count == 0 || (count < 0 && errno != EINTR)) {
            record[0] = 0;
            return 1;
        }
        for (i = 0; i < count; i++) {
            if (block[i] != '\n') {
                record[length] = block[i];
                length += length < MAX_RECORD - 1;
                continue;
            }
            record[length] = 0;
            length = 0;
            print_record(record);
            if (strncmp(record, "end,", 4) == 0)
                return 1;
        }
    }
    return 0;
}

/* Gives the child's status. One that is stuck in the kernel is left behind. */
static int reap(pid_t child)
{
    int status = 0, tries;
    for (tries = 0; tries < 400 && waitpid(child, &status, WNOHANG) == 0; tries++) {
        if (tries == 200)
            kill(child, SIGKILL);
        poll(NULL, 0, 5);
    }
    return status;
}

/* Gives the record that ended the case. */
static const char *run_case(const Case *survey_case, double deadline)
{
    static char record[MAX_RECORD];
    int ends[2], status;
    pid_t child;

    sprintf(record, "case,%s,%s", survey_case->name, survey_case->fingerprint);
    print_record(record);
    if (seconds_now() >= deadline) {
        strcpy(record, "end,skipped,the+survey+ran+out+of+time");
        print_record(record);
        return record;
    }
    if (pipe(ends) != 0 || (child = fork()) < 0) {
        perror("survey: cannot start a process");
        exit(2);
    }
    if (child == 0) {
        /* What a library prints must not pass for a result. */
        dup2(2, 1);
        close(ends[0]);
        records = fdopen(ends[1], "w");
        run_in_child(survey_case);
    }
    close(ends[1]);
    if (deadline > seconds_now() + CASE_SECONDS)
        deadline = seconds_now() + CASE_SECONDS;
    if (!relay(ends[0], deadline, record)) {
        kill(child, SIGKILL);
        strcpy(record, "end,timed-out");
        print_record(record);
    }
    close(ends[0]);
    status = reap(child);
    if (!record[0]) {
        sprintf(record, "end,crashed,%s+%d", WIFSIGNALED(status) ? "signal" : "status",
                WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status));
        print_record(record);
    }
    return record;
}

/* Shows an `end` record to the owner. */
static void show_ending(const char *record)
{
    unsigned code;
    for (record += 4; *record; record++) {
        if (*record == '%' && sscanf(record + 1, "%2x", &code) == 1) {
            putc((int)code, stderr);
            record += 2;
        } else if (*record == ',') {
            fputs(": ", stderr);
        } else {
            putc(*record == '+' ? ' ' : *record, stderr);
        }
    }
    putc('\n', stderr);
}

static int print_usage(FILE *stream, int status)
{
    size_t line;
    for (line = 0; line < sizeof usage / sizeof usage[0]; line++)
        fprintf(stream, "%s\n", usage[line]);
    return status;
}

static int list_cases(void)
{
    int i;
    for (i = 1; i < CASE_COUNT; i++)
        printf("%s%s%s\n", cases[i].name, cases[i].flags & IS_RATE ? " (rate)" : "",
               cases[i].flags & IS_RISKY ? " (risky)" : "");
    return 0;
}

int main(int argc, char **argv)
{
    static char is_chosen[CASE_COUNT];
    double deadline = seconds_now() + SURVEY_SECONDS;
    int left_out = IS_RISKY, any_named = 0, total = 0, done = 0, word, i;
    const char *ending;
    char record[80];

    for (word = 1; word < argc; word++) {
        for (i = 0; i < CASE_COUNT && strcmp(argv[word], cases[i].name) != 0; i++)
            continue;
        if (i < CASE_COUNT)
            any_named = is_chosen[i] = 1;
        else if (strcmp(argv[word], "--quick") == 0)
            left_out |= IS_RATE;
        else if (strcmp(argv[word], "--risky") == 0)
            left_out &= ~IS_RISKY;
        else if (strcmp(argv[word], "--list") == 0)
            return list_cases();
        else if (strcmp(argv[word], "--help") == 0)
            return print_usage(stdout, 0);
        else {
            fprintf(stderr, "survey: there is no option or case `%s`\n", argv[word]);
            return print_usage(stderr, 2);
        }
    }
    for (i = 0; i < CASE_COUNT; i++) {
        is_chosen[i] |= i == 0 || (!any_named && !(cases[i].flags & left_out));
        total += is_chosen[i];
    }

    sprintf(record, "tramline-survey,%d,%s", FORMAT, RELEASE);
    print_record(record);
    for (i = 0; i < CASE_COUNT; i++) {
        if (!is_chosen[i])
            continue;
        fprintf(stderr, "%3d/%d %-28s", ++done, total, cases[i].name);
        ending = run_case(cases + i, deadline);
        show_ending(ending);
        if (i == 0 && strcmp(ending, "end,ran") != 0) {
            fputs("survey: nothing can be drawn, so the survey stops\n", stderr);
            return 2;
        }
    }
    print_record("done");
    return 0;
}
