# shellcheck shell=sh
# Defines find_jdk, which prints the home of a JDK 25 or newer, or says in one line that there is none.

# Reads the release file, because starting each candidate JVM would slow every command.
is_recent_jdk() {
    [ -x "$1/bin/java" ] && [ -r "$1/release" ] || return 1
    while IFS='="' read -r key _ version _; do
        if [ "$key" = JAVA_VERSION ]; then
            [ "${version%%[!0-9]*}" -ge 25 ] 2>/dev/null
            return
        fi
    done <"$1/release"
    return 1
}

find_jdk() {
    if is_recent_jdk "${JAVA_HOME:-/nonexistent}"; then
        printf '%s\n' "$JAVA_HOME"
        return
    fi
    on_path=$(readlink -f "$(command -v java)" 2>/dev/null) || on_path=/nonexistent
    for home in "${on_path%/bin/java}" /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
        /Library/Java/JavaVirtualMachines/*/Contents/Home /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
        "${HOME:-}"/Library/Java/JavaVirtualMachines/*/Contents/Home "${HOME:-}"/.sdkman/candidates/java/* \
        "${HOME:-}"/.jdks/* "${HOME:-}"/.gradle/jdks/* "${HOME:-}"/.asdf/installs/java/* \
        "${HOME:-}"/.local/share/mise/installs/java/* "${HOME:-}"/.jbang/cache/jdks/*; do
        if is_recent_jdk "$home"; then
            printf '%s\n' "$home"
            return
        fi
    done
    echo "Bitloom needs JDK 25 or newer and found none. Install one, or point JAVA_HOME at it." >&2
    return 1
}
