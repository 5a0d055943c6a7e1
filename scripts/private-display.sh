# For the scripts that open a window. It makes its files in the current folder.

# A private display, with no sound card and no GPU.
open_display() {
    rm -f display
    Xvfb -displayfd 1 -noreset -nolisten tcp -screen 0 1280x720x24 >display 2>/dev/null &
    timeout 60 sh -c 'until test -s display; do sleep 0.1; done'
    DISPLAY=:$(<display)
    unset WAYLAND_DISPLAY XDG_DATA_HOME XDG_CONFIG_HOME
    touch silence.conf
    export DISPLAY HOME=$PWD ALSA_CONFIG_PATH=$PWD/silence.conf VK_ICD_FILENAMES=/nonexistent
    export WINIT_X11_SCALE_FACTOR=1
    xdotool mousemove 1279 719
}
