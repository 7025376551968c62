# The tests of daemon/hw/ put fakes under the calls that reach a device or the clock.
HW_WRAPPED := monotonic_now clock_nanosleep usleep poll ioctl mmap64 node_open node_write file_write_word
$(BUILD)/tests/hw/%: TEST_LDFLAGS = $(HW_WRAPPED:%=-Wl,--wrap=%)
