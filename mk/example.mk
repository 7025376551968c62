# The example settings, which `panelctl setup` looks for beside itself.
all: $(BUILD)/paneld.conf

$(BUILD)/paneld.conf:
	@mkdir -p $(@D)
	ln -sfnr conf/paneld.conf $@
