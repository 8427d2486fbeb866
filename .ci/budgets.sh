# Sourced by the checks that count on a microcontroller.

# The most KiB of flash and of RAM, and the most millions of instructions in all and in one step.
SMALL=(96 64 750 10)
LARGE=(96 128 8000 20)
# Characteristic 2 takes more terms. The deformation does its start and its finish in one step each.
BINARY=(96 64 1500 10)
SMALL_DEFORMATION=(128 72 3500 100)
LARGE_DEFORMATION=(128 192 40000 1500)

# within FLASH RAM INSTRUCTIONS STEP: passes on the output of a firmware, and fails unless it has figures within these.
within() {
    awk -F '[ ,]+' -v flash="$1" -v ram="$2" -v all="$3" -v step="$4" '
        { print }
        /^field .* longest step/ {
            fits = $(NF - 7) <= flash * 1024 && $(NF - 5) <= ram * 1024 && $(NF - 3) <= all * 1e6 && $NF <= step * 1e6
        }
        END { if (!fits) print "over budget: " flash " KiB, " ram " KiB, " all " million and " step " million"; exit !fits }'
}
