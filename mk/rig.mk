# Checks that need more than this machine's own libraries and kernel. All three need root.
RIG_SUITE ?= bookworm

.PHONY: test-pi test-trixie test-package

test-pi: ## Run the package on a real kernel under QEMU; ONLY='crashes boot' picks scenarios
	@scripts/install-deps chroot rig
	@tests/rig/run $(BUILD) $(RIG_SUITE) $(ONLY)

test-trixie: ## Run make test in a chroot of Debian 13, which has libgpiod 2
	@scripts/install-deps chroot
	@scripts/in-chroot trixie $$(dpkg --print-architecture) $(BUILD)/trixie make test

test-package: ## Check make install and every kind of .deb, from a clone that is then deleted
	@scripts/install-deps build package chroot lintian package-test
	@tests/package/run
