# The contents are ready in the directory that the macro "tree" names. strip would leave a plain Bun.
%global __os_install_post %{nil}
%global debug_package %{nil}
%global _build_id_links none
%global _binary_payload w9.zstdio
%global _buildhost localhost

Name: sysstatus
Version: @version@
Release: @revision@
Summary: @summary@
License: MIT AND Apache-2.0 AND LGPL-2.0-only
Group: System/Monitoring
Packager: @maintainer@
Requires(pre): grep
Suggests: git

%description
@description@

The program carries its own runtime, and does not need Node.js.

%install
cp -a '%{tree}/.' '%{buildroot}'

%pre
@cpuCheck@
%post
if [ "$1" = 1 ]; then
  # config.jsonc comes first, so the default one would hide a config.json that is already in use.
  config=/etc/sysstatus/config.jsonc
  if [ -e /etc/sysstatus/config.json ] && [ "$(/usr/bin/sysstatus --default-config -c -)" = "$(cat $config)" ]; then
    rm $config
    echo "sysstatus: keeping /etc/sysstatus/config.json in use"
  fi
  # Only the machine's PAM stack says which route its logins take.
  /usr/bin/sysstatus install || echo 'sysstatus: the banner is off; "sudo sysstatus install" turns it on' >&2
  # An image is being built, and its timer starts at boot.
  [ -d /run/systemd/system ] || systemctl enable sysstatus-sample.timer >/dev/null 2>&1 || :
else
  rm -f /run/sysstatus/banner
  if [ -d /run/systemd/system ]; then
    systemctl daemon-reload || :
    systemctl try-restart sysstatus-sample.timer || :
  fi
fi

%preun
if [ "$1" = 0 ]; then /usr/bin/sysstatus uninstall >/dev/null || :; fi

%postun
if [ "$1" = 0 ] && [ -d /run/systemd/system ]; then systemctl daemon-reload || :; fi

%files
%defattr(-,root,root,-)
@files@

%changelog
* @date@ @maintainer@ - @version@-@revision@
- Release @version@. CHANGELOG.md says what has changed.
