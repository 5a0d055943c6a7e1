// sprites.brasa on SDL2's software renderer, in the console's own format of pixels.
// Given the number of frames, and whether to turn the sprites, it prints the seconds of the quickest
// of five runs, a checksum of the last picture, and how many of its pixels are lit.

#include <SDL2/SDL.h>

static SDL_Texture *ball(SDL_Renderer *renderer) {
    SDL_Surface *surface = SDL_CreateRGBSurfaceWithFormat(0, 16, 16, 16, SDL_PIXELFORMAT_RGB565);
    for (int y = 0; y < 16; y++) {
        Uint16 *row = (Uint16 *)((char *)surface->pixels + y * surface->pitch);
        for (int x = 0; x < 16; x++) {
            int inside = (2 * x - 15) * (2 * x - 15) + (2 * y - 15) * (2 * y - 15) <= 256;
            row[x] = inside ? 1 + (x + y) % 15 : 0;
        }
    }
    SDL_SetColorKey(surface, SDL_TRUE, 0);
    return SDL_CreateTextureFromSurface(renderer, surface);
}

static double run(SDL_Renderer *renderer, SDL_Texture *sprite, int frames, int turned) {
    Uint64 start = SDL_GetPerformanceCounter();
    for (int frame = 0; frame < frames; frame++) {
        SDL_RenderClear(renderer);
        for (int i = 0; i < 512; i++) {
            SDL_Rect box = {(i * 37 + frame) % 336 - 16, (i * 53 + frame) % 196 - 16, 16, 16};
            if (turned) {
                double degrees = (i + frame + 0.5) * 0.1 * 180 / M_PI;
                SDL_RenderCopyEx(renderer, sprite, NULL, &box, degrees, NULL, SDL_FLIP_NONE);
            } else {
                SDL_RenderCopy(renderer, sprite, NULL, &box);
            }
        }
        SDL_RenderFlush(renderer);
    }
    return (double)(SDL_GetPerformanceCounter() - start) / SDL_GetPerformanceFrequency();
}

int main(int count, char **arguments) {
    SDL_Surface *screen = SDL_CreateRGBSurfaceWithFormat(0, 320, 180, 16, SDL_PIXELFORMAT_RGB565);
    SDL_Renderer *renderer = screen ? SDL_CreateSoftwareRenderer(screen) : NULL;
    SDL_Texture *sprite = renderer ? ball(renderer) : NULL;
    if (count != 3 || !sprite) {
        fprintf(stderr, "usage: sprites FRAMES TURNED\n%s\n", SDL_GetError());
        return 1;
    }
    SDL_SetRenderDrawColor(renderer, 0, 0, 0, 255);
    double best = 1e9;
    for (int turn = 0; turn < 5; turn++) {
        double seconds = run(renderer, sprite, atoi(arguments[1]), atoi(arguments[2]));
        best = seconds < best ? seconds : best;
    }
    unsigned long long checksum = 0, lit = 0;
    for (int at = 0; at < 320 * 180; at++) {
        Uint16 pixel = ((Uint16 *)screen->pixels)[at];
        checksum += (unsigned long long)pixel * (at + 1);
        lit += pixel != 0;
    }
    printf("%f %llu %llu\n", best, checksum, lit);
    return 0;
}
