import pytest

from guest import Guest


@pytest.fixture(scope="session")
def installed():
    """A guest in which the packages have just been installed."""
    guest = Guest()
    try:
        guest.wait_for_boot()
        guest.install_output = guest.run("systemd-sysusers; dpkg --install /packages/*.deb")
        guest.run("usermod -aG clcd member; usermod -aG clcd colleague")
        yield guest
    finally:
        guest.close()


@pytest.fixture
def guest(installed):
    """Leaves only the socket running, with no kept screens, for the next test."""
    installed.run("journalctl --rotate --vacuum-time=1us")
    yield installed
    print(installed.run("journalctl --no-hostname -n 60"))
    # The clients go first, or they would start the daemon again.
    installed.run("systemctl stop clcd-dash 'client-*'; systemctl stop clcdd 'clcdd@*'\n"
                  "rm -f /run/clcd*/screens /etc/clcd/{dash,rack}.conf\n"
                  "systemctl reset-failed; systemctl start clcdd.socket")
