/* A front end that is built against the real libretro.h. It checks the core's functions and
 * structs as C sees them, then times states while it plays: frontend CORE CARTRIDGE [TICKS] */
#include <assert.h>
#include <dlfcn.h>
#include <libretro.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void *core;
#define CORE(name) ((__typeof__(&name))symbol(#name))

static void *symbol(const char *name) {
  void *found = dlsym(core, name);
  if (!found) exit(fprintf(stderr, "the core lacks %s\n", name) > 0);
  return found;
}

static unsigned options, ports, names, pictures, held[4];
static size_t sound_frames;

static void ignore_log(enum retro_log_level level, const char *format, ...) {}

static bool environment(unsigned command, void *data) {
  switch (command) {
  case RETRO_ENVIRONMENT_SET_VARIABLES:
    for (struct retro_variable *it = data; it->key; it++) options += !!strstr(it->value, "; ");
    return true;
  case RETRO_ENVIRONMENT_SET_CONTROLLER_INFO:
    for (struct retro_controller_info *it = data; it->types; it++)
      ports += it->num_types == 2 && it->types[1].id == RETRO_DEVICE_ANALOG;
    return true;
  case RETRO_ENVIRONMENT_SET_INPUT_DESCRIPTORS:
    for (struct retro_input_descriptor *it = data; it->description; it++, names++)
      if (!strcmp(it->description, "Start")) assert(it->id == RETRO_DEVICE_ID_JOYPAD_START);
    return true;
  case RETRO_ENVIRONMENT_GET_LOG_INTERFACE:
    ((struct retro_log_callback *)data)->log = ignore_log;
    return true;
  case RETRO_ENVIRONMENT_SET_MESSAGE:
    fprintf(stderr, "%s\n", ((struct retro_message *)data)->msg);
    exit(1);
  case RETRO_ENVIRONMENT_SET_PIXEL_FORMAT:
    assert(*(enum retro_pixel_format *)data == RETRO_PIXEL_FORMAT_RGB565);
    return true;
  }
  return false;
}

static void video(const void *pixels, unsigned width, unsigned height, size_t pitch) {
  pictures += pixels && width == 320 && height == 180 && pitch == 640;
}

static size_t sound(const int16_t *samples, size_t frames) { return sound_frames += frames, frames; }

/* Now and then each pad holds other directions, and A or not, which gets through any menu. */
static void poll(void) {
  for (int port = 0; port < 4; port++)
    if (rand() % 12 == 0) held[port] = rand() & (0xf << RETRO_DEVICE_ID_JOYPAD_UP | 1 << RETRO_DEVICE_ID_JOYPAD_A);
}

static int16_t input(unsigned port, unsigned device, unsigned index, unsigned id) {
  return device == RETRO_DEVICE_JOYPAD && held[port] >> id & 1;
}

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static int ascending(const void *a, const void *b) {
  return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b);
}

static void summarise(const char *what, double *times, int count) {
  qsort(times, count, sizeof *times, ascending);
  printf("  %s: median %.3f ms, 99th percentile %.3f ms\n", what, times[count / 2], times[count * 99 / 100]);
}

int main(int count, char **arguments) {
  static char file[16 << 20];
  assert(count >= 3 && (core = dlopen(arguments[1], RTLD_NOW)));
  FILE *cartridge = fopen(arguments[2], "rb");
  assert(cartridge);
  struct retro_game_info game = {arguments[2], file, fread(file, 1, sizeof file, cartridge), NULL};
  int ticks = count > 3 ? atoi(arguments[3]) : 3600;

  struct retro_system_info info;
  CORE(retro_get_system_info)(&info);
  assert(CORE(retro_api_version)() == RETRO_API_VERSION);
  assert(!strcmp(info.valid_extensions, "pbx") && !info.need_fullpath && !info.block_extract);
  CORE(retro_set_environment)(environment);
  CORE(retro_init)();
  CORE(retro_set_video_refresh)(video);
  CORE(retro_set_audio_sample_batch)(sound);
  CORE(retro_set_input_poll)(poll);
  CORE(retro_set_input_state)(input);
  assert(CORE(retro_load_game)(&game));
  struct retro_system_av_info av;
  CORE(retro_get_system_av_info)(&av);
  assert(av.geometry.max_height == 180 && av.timing.fps == 60 && av.timing.sample_rate == 48000);
  assert(options == 2 && ports == 4 && names == 4 * 16);

  size_t size = CORE(retro_serialize_size)();
  void *state = malloc(size);
  double *saves = calloc(3 * ticks, sizeof(double)), *restores = saves + ticks, *runs = restores + ticks;
  for (int tick = 0; tick < ticks; tick++) {
    double start = milliseconds();
    CORE(retro_run)();
    double ran = milliseconds();
    assert(CORE(retro_serialize)(state, size));
    double saved = milliseconds();
    assert(CORE(retro_unserialize)(state, size));
    restores[tick] = milliseconds() - saved, saves[tick] = saved - ran, runs[tick] = ran - start;
  }
  assert(pictures == ticks && sound_frames == 800 * ticks);
  printf("%s\n", arguments[2]);
  summarise("tick", runs, ticks);
  summarise("save", saves, ticks);
  summarise("restore", restores, ticks);
  CORE(retro_unload_game)();
  CORE(retro_deinit)();
}
