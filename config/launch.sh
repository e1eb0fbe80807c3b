# shellcheck shell=sh
# Defines launch JDK JAR SAMPLE ARGUMENT..., which replaces the shell with the bitloom command. JAVA_OPTS adds JVM options.

# Sets $cache to an ahead-of-time cache of the classes that the usual commands need, and records it at first use.
find_cache() {
    cache=${jar%.jar}-${jdk##*/}.aot
    if [ ! -f "$cache" ] && [ ! -w "${jar%/*}" ]; then
        cache=${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/bitloom/$(printf '%s' "$jar$jdk" | cksum | tr ' ' -).aot
        mkdir -p "${cache%/*}" 2>/dev/null || return 0
    fi
    # shellcheck disable=SC3013 # Every sh in use has -nt.
    if [ -f "$cache" ] && ! [ "$jar" -nt "$cache" ] && ! [ "$jdk/release" -nt "$cache" ]; then return; fi
    [ -w "${cache%/*}" ] || return 0
    if [ -t 2 ]; then echo "Preparing for quick starts, once." >&2; fi
    # shellcheck disable=SC2086
    set -- "$jdk/bin/java" $fixed -XX:+UseSerialGC -XX:AOTConfiguration="$cache.$$.list"
    # After a failure an empty file stands in, so that it is not tried on every run.
    { "$@" -XX:AOTMode=record -Dbitloom.rehearse="$sample" -jar "$jar" &&
        "$@" -XX:AOTMode=create -XX:AOTCache="$cache.$$" -cp "$jar"; } </dev/null >/dev/null 2>&1 || : >"$cache.$$"
    mv -f "$cache.$$" "$cache"
    rm -f "$cache.$$.list"
}

launch() {
    jdk=$1 jar=$2 sample=$3
    shift 3
    # Java reads arguments and file names in the locale's encoding. That is ASCII if no locale is set, or if any that is
    # set is not installed, which draws a complaint.
    case $(locale charmap 2>&1) in
        *" "* | ANSI_X3.4-1968 | US-ASCII) export LC_ALL=C.UTF-8 ;;
    esac
    fixed="--sun-misc-unsafe-memory-access=allow -XX:-UsePerfData -Xlog:disable"
    columns=0 watched=false collector=-XX:+UseParallelGC cache=
    if [ -t 1 ]; then
        columns=$({ stty size <&3; } 3<&2 2>/dev/null || stty size 2>/dev/null </dev/tty || :)
        columns=${columns#* }
        [ "${columns:-0}" -gt 0 ] || columns=80
    fi
    if [ -t 2 ]; then watched=true; fi
    command=${1:-}
    set -- -Dbitloom.columns="$columns" -Dbitloom.watched=$watched -jar "$jar" "$@"
    if [ "$command" = query ]; then collector=-XX:+UseSerialGC; fi
    case $command in
        query | import | export | inspect | shell)
            find_cache
            if [ -s "$cache" ]; then set -- -XX:AOTCache="$cache" "$@"; fi
            ;;
    esac
    case "${JAVA_OPTS:-} ${JDK_JAVA_OPTIONS:-} ${JAVA_TOOL_OPTIONS:-}" in
        *-XX:+Use*GC*) collector= ;;
    esac
    set -f
    # shellcheck disable=SC2086
    exec "$jdk/bin/java" $fixed $collector ${JAVA_OPTS:-} "$@"
}
