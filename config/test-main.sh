# Sourced from the project's root. run_test_main MODULE CLASS ARGUMENT... builds a module's tests and runs a class among them.
. config/find-jdk.sh
run_test_main() {
    module=$1
    shift
    JAVA_HOME=$(find_jdk)
    export JAVA_HOME
    mvn -B -q -pl "$module" -am test-compile org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath \
        -Dmdep.outputFile=target/classpath >&2
    # shellcheck disable=SC2086
    exec "$JAVA_HOME/bin/java" --add-modules jdk.incubator.vector --enable-native-access=ALL-UNNAMED ${JAVA_OPTS:-} \
        -cp "$module/target/classes:$module/target/test-classes:$(cat "$module/target/classpath")" "$@"
}
