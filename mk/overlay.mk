# The device-tree overlay that panelctl setup patches and installs.
DTC ?= dtc

all: $(BUILD)/paneld.dtbo

$(BUILD)/paneld.dtbo: overlays/paneld.dts
	@mkdir -p $(@D)
	$(DTC) -I dts -O dtb -o $@ $<
