package dev.bitloom.benchmarks;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * What users' code may rely on in a public type, one fact to a line. A compatible change only adds facts, and adds none
 * that starts with {@link #DEMAND}. Members count wherever they are declared, so they may move to a supertype.
 */
final class ApiFacts {
    static final String OPEN = "open to subtypes";
    static final String DEMAND = "subtypes implement ";

    private ApiFacts() {}

    /** Prints the list for a release, given its jars, which are also on the class path. */
    public static void main(String[] jars) throws IOException, ReflectiveOperationException {
        SortedSet<String> names = new TreeSet<>();
        for (String jar : jars) {
            try (ZipFile zip = new ZipFile(jar)) {
                zip.stream()
                        .map(ZipEntry::getName)
                        .filter(name -> name.matches("dev/.*\\.class") && !name.contains("/internal/"))
                        .forEach(name -> names.add(name.replace(".class", "").replace('/', '.')));
            }
        }
        for (String name : names) {
            Class<?> type = Class.forName(name, false, ApiFacts.class.getClassLoader());
            if (isPublished(type)) {
                System.out.println(name);
                of(type).forEach(fact -> System.out.println("  " + fact));
            }
        }
    }

    static SortedSet<String> of(Class<?> type) throws IllegalAccessException {
        SortedSet<String> facts = new TreeSet<>();
        if (!isPublished(type)) {
            return facts;
        }
        String kind = type.isInterface() ? "interface" : type.isEnum() ? "enum" : type.isRecord() ? "record" : "class";
        facts.add((modifiers(type.getModifiers()) + kind + " " + variables(type.getTypeParameters())).strip());
        if (type.isRecord()) {
            facts.add(Stream.of(type.getRecordComponents())
                            .map(RecordComponent::getName)
                            .toList() + " in a pattern");
        }
        List<Constructor<?>> constructors = Stream.of(type.getDeclaredConstructors())
                .filter(ApiFacts::isVisible)
                .toList();
        for (Constructor<?> constructor : constructors) {
            String use = Modifier.isAbstract(type.getModifiers()) ? "super" : "new";
            facts.add(signature(constructor, use));
        }
        boolean open = !type.isSealed()
                && !Modifier.isFinal(type.getModifiers())
                && (type.isInterface() || !constructors.isEmpty());
        if (open) {
            facts.add(OPEN);
        }
        Set<Class<?>> lineage = new LinkedHashSet<>();
        addSupertypes(type, lineage, facts);
        addMembers(type, lineage, open, facts);
        if (open) {
            addDemands(type, lineage, facts);
        }
        return facts;
    }

    private static void addSupertypes(Class<?> type, Set<Class<?>> lineage, Set<String> facts) {
        lineage.add(type);
        List<Type> parents = new ArrayList<>(List.of(type.getGenericInterfaces()));
        if (type.getGenericSuperclass() != null) {
            parents.addFirst(type.getGenericSuperclass());
        }
        for (Type parent : parents) {
            Class<?> raw = (Class<?>) (parent instanceof ParameterizedType generic ? generic.getRawType() : parent);
            if (raw != Object.class) {
                if (isPublished(raw)) {
                    facts.add("is a " + name(parent));
                }
                addSupertypes(raw, lineage, facts);
            }
        }
    }

    private static void addMembers(Class<?> type, Set<Class<?>> lineage, boolean open, Set<String> facts)
            throws IllegalAccessException {
        Set<String> seen = new HashSet<>(Set.of("toString()", "hashCode()", "equals(Object)"));
        for (Class<?> owner : lineage) {
            if (!owner.getName().startsWith("dev.bitloom.")) {
                continue;
            }
            for (Field field : owner.getDeclaredFields()) {
                if (isVisible(field)) {
                    facts.add(describe(field));
                }
            }
            for (Method method : owner.getDeclaredMethods()) {
                boolean inherited = owner == type || !owner.isInterface() || !Modifier.isStatic(method.getModifiers());
                if (inherited && isVisible(method) && seen.add(erased(method))) {
                    facts.add(signature(method, name(method.getGenericReturnType()) + " " + method.getName()));
                    if (open && (method.getModifiers() & (Modifier.FINAL | Modifier.STATIC)) == 0) {
                        facts.add("subtypes may override " + erased(method));
                    }
                }
            }
        }
    }

    private static void addDemands(Class<?> type, Set<Class<?>> lineage, Set<String> facts) {
        List<Method> methods = new ArrayList<>(List.of(type.getMethods()));
        Set<String> seen = new HashSet<>();
        lineage.stream()
                .flatMap(owner -> Stream.of(owner.getDeclaredMethods()))
                .filter(method -> !Modifier.isPublic(method.getModifiers()) && seen.add(erased(method)))
                .forEach(methods::add);
        methods.stream()
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .forEach(method -> facts.add(DEMAND + erased(method)));
    }

    // Compilers copy a constant into its users, so its value is part of the promise.
    private static String describe(Field field) throws IllegalAccessException {
        int flags = field.getModifiers();
        boolean constant = Modifier.isStatic(flags)
                && Modifier.isFinal(flags)
                && (field.getType().isPrimitive() || field.getType() == String.class)
                && field.trySetAccessible();
        return modifiers(flags) + (Modifier.isFinal(flags) ? "final " : "") + name(field.getGenericType()) + " "
                + field.getName() + (constant ? " = " + field.get(null) : "");
    }

    private static String signature(Executable code, String head) {
        String parameters = names(code.getGenericParameterTypes(), ", ");
        Type[] checked = Stream.of(code.getGenericExceptionTypes())
                .filter(thrown -> !(thrown instanceof Class<?> raw
                        && (RuntimeException.class.isAssignableFrom(raw) || Error.class.isAssignableFrom(raw))))
                .toArray(Type[]::new);
        return modifiers(code.getModifiers()) + variables(code.getTypeParameters()) + head + "("
                + (code.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters) + ")"
                + (checked.length == 0 ? "" : " throws " + names(checked, ", "));
    }

    private static String erased(Method method) {
        return method.getName() + "(" + names(method.getParameterTypes(), ", ") + ")";
    }

    private static String variables(TypeVariable<?>[] variables) {
        return variables.length == 0
                ? ""
                : Stream.of(variables)
                        .map(variable -> variable.getName() + " extends " + names(variable.getBounds(), " & "))
                        .collect(Collectors.joining(", ", "<", "> "));
    }

    private static String modifiers(int flags) {
        return Modifier.toString(flags & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC)) + " ";
    }

    private static String names(Type[] types, String separator) {
        return Stream.of(types).map(ApiFacts::name).collect(Collectors.joining(separator));
    }

    private static String name(Type type) {
        return type.getTypeName().replaceAll("\\bjava\\.lang\\.(?=[A-Z])", "");
    }

    private static boolean isVisible(Member member) {
        return !member.isSynthetic() && (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
    }

    private static boolean isPublished(Class<?> type) {
        return (type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
                && !type.getName().contains(".internal.")
                && (type.getEnclosingClass() == null || isPublished(type.getEnclosingClass()));
    }
}
