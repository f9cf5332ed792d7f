systemdsystemunit_DATA = systemd/oledd.service systemd/oledd.socket \
	systemd/oledd@.service systemd/oledd@.socket
dist_sysusers_DATA = systemd/sysusers.d/oledd.conf
dist_udevrules_DATA = systemd/60-oledd.rules
EXTRA_DIST += systemd/service.in systemd/socket.in
CLEANFILES += $(systemdsystemunit_DATA)

# The plain unit and the template come from one source, so that their sandboxes cannot drift apart.
PLAIN_UNIT = -e 's|@UNIT[@]|oledd|' -e 's|@NAME[@]|oledd|' -e 's|@FOR[@]||' -e 's|@CONFIG[@]||'
TEMPLATE_UNIT = -e 's|@UNIT[@]|oledd@%i|' -e 's|@NAME[@]|%i|' -e 's|@FOR[@]| for panel %i|' \
	-e 's|@CONFIG[@]| --config $(sysconfdir)/oledd/%i.conf|'

systemd/oledd.service: systemd/service.in Makefile
	$(FILL_IN) $(PLAIN_UNIT) $(srcdir)/systemd/service.in >$@
systemd/oledd@.service: systemd/service.in Makefile
	$(FILL_IN) $(TEMPLATE_UNIT) $(srcdir)/systemd/service.in >$@
systemd/oledd.socket: systemd/socket.in Makefile
	$(FILL_IN) $(PLAIN_UNIT) $(srcdir)/systemd/socket.in >$@
systemd/oledd@.socket: systemd/socket.in Makefile
	$(FILL_IN) $(TEMPLATE_UNIT) $(srcdir)/systemd/socket.in >$@

# The config is the administrator's: an existing one is not replaced, nor an edited one removed.
EXTRA_DIST += systemd/oledd.conf
INSTALLED_CONFIG = $(DESTDIR)$(sysconfdir)/oledd/oledd.conf

install-data-local:
	$(MKDIR_P) "$(DESTDIR)$(sysconfdir)/oledd"
	test -e "$(INSTALLED_CONFIG)" || test -L "$(INSTALLED_CONFIG)" || \
		$(INSTALL_DATA) $(srcdir)/systemd/oledd.conf "$(INSTALLED_CONFIG)"

uninstall-local:
	! cmp -s $(srcdir)/systemd/oledd.conf "$(INSTALLED_CONFIG)" || rm -f "$(INSTALLED_CONFIG)"
