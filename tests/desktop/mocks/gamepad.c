// A gamepad for gilrs to find, when preloaded with GILRS_DISABLE_UDEV=1.
//
// /dev/input becomes the folder $MOCK_INPUT, whose `event0` is a FIFO of input_event records. It
// has eight buttons from 0x120, two axes from 0 to 255, and a motor whose orders go to standard
// error. Its id is 0583:2060, at the version in $MOCK_VERSION.

#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <linux/input.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static const char *moved(const char *path) {
    static __thread char buffer[4096];
    if (strncmp(path, "/dev/input", 10) != 0) return path;
    snprintf(buffer, sizeof buffer, "%s%s", getenv("MOCK_INPUT"), path + 10);
    return buffer;
}

DIR *opendir(const char *path) { return REAL(opendir)(moved(path)); }

int inotify_add_watch(int fd, const char *path, uint32_t mask) {
    return REAL(inotify_add_watch)(fd, moved(path), mask);
}

#define OPEN(name)                                   \
    int name(const char *path, int flags, ...) {     \
        va_list rest;                                \
        va_start(rest, flags);                       \
        mode_t mode = va_arg(rest, mode_t);          \
        va_end(rest);                                \
        return REAL(name)(moved(path), flags, mode); \
    }
OPEN(open)
OPEN(open64)

static void set_bits(unsigned char *bits, int first, int count) {
    for (int bit = first; bit < first + count; bit++) bits[bit / 8] |= 1 << bit % 8;
}

int ioctl(int fd, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    void *data = va_arg(rest, void *);
    va_end(rest);
    if (_IOC_TYPE(request) != 'E') return REAL(ioctl)(fd, request, data);

    unsigned number = _IOC_NR(request);
    if (_IOC_DIR(request) == _IOC_READ) memset(data, 0, _IOC_SIZE(request));
    if (number == _IOC_NR(EVIOCGID)) {
        *(struct input_id *)data = (struct input_id){BUS_USB, 0x0583, 0x2060, strtol(getenv("MOCK_VERSION"), 0, 16)};
    } else if (number == _IOC_NR(EVIOCGNAME(0))) {
        strcpy(data, "Mock pad");
    } else if (number == _IOC_NR(EVIOCGBIT(EV_KEY, 0))) {
        set_bits(data, BTN_JOYSTICK, 8);
    } else if (number == _IOC_NR(EVIOCGBIT(EV_ABS, 0))) {
        set_bits(data, ABS_X, 2);
    } else if (number == _IOC_NR(EVIOCGBIT(EV_FF, 0))) {
        set_bits(data, FF_RUMBLE, FF_GAIN - FF_RUMBLE + 1);
    } else if (number == _IOC_NR(EVIOCGABS(ABS_X)) || number == _IOC_NR(EVIOCGABS(ABS_Y))) {
        *(struct input_absinfo *)data = (struct input_absinfo){.value = 128, .maximum = 255};
    } else if (number == _IOC_NR(EVIOCSFF)) {
        struct ff_effect *effect = data;
        fprintf(stderr, "motor %d for %d ms\n", effect->u.rumble.strong_magnitude, effect->replay.length);
        effect->id = 0;
    }
    return 0;
}
