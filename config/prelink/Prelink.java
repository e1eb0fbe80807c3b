import java.io.IOException;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.ClassModel;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.attribute.NestMembersAttribute;
import java.lang.classfile.constantpool.ClassEntry;
import java.lang.constant.ClassDesc;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Rewrites the compiled classes of a module, so that the JVM need not generate code for their lambdas, type switches and
 * records' methods. Each costs it about a millisecond at first use, and a first query has hundreds.
 */
public final class Prelink {
    private static final ClassFile FORMAT = ClassFile.of(
            ClassFile.ConstantPoolSharingOption.NEW_POOL,
            ClassFile.ClassHierarchyResolverOption.of(
                    ClassHierarchyResolver.ofResourceParsing(ClassLoader.getSystemClassLoader())
                            .cached()));

    private final Path folder;
    private final Set<Path> inUse = new HashSet<>();

    private Prelink(Path folder) {
        this.folder = folder;
    }

    /** Takes a folder of classes, which is on the class path with all that it needs. Running twice changes nothing. */
    public static void main(String[] arguments) throws IOException {
        new Prelink(Path.of(arguments[0])).run();
    }

    private void run() throws IOException {
        List<Path> files;
        try (Stream<Path> all = Files.walk(folder)) {
            files = all.filter(file -> file.toString().endsWith(".class")).sorted().toList();
        }
        Map<String, List<ClassModel>> nests = new TreeMap<>();
        for (Path file : files) {
            if (!file.toString().contains(CallSites.LAMBDA)) {
                ClassModel model = FORMAT.parse(file);
                nests.computeIfAbsent(host(model).descriptorString(), _ -> new ArrayList<>())
                        .add(model);
            }
        }
        for (List<ClassModel> nest : nests.values()) {
            link(nest);
        }
        // The compiler knows nothing of these files, so it leaves them behind when their source changes.
        for (Path file : files) {
            if (file.toString().contains(CallSites.LAMBDA) && !inUse.contains(file)) {
                Files.delete(file);
            }
        }
    }

    private static ClassDesc host(ClassModel model) {
        return model.findAttribute(Attributes.nestHost())
                .map(nest -> nest.nestHost())
                .orElse(model.thisClass())
                .asSymbol();
    }

    /** The classes of lambdas join the nest, which lets them call its private methods. */
    private void link(List<ClassModel> nest) throws IOException {
        ClassDesc host = host(nest.getFirst());
        Map<ClassDesc, byte[]> written = new LinkedHashMap<>();
        List<ClassDesc> members = new ArrayList<>();
        int known = 0;
        for (ClassModel model : nest) {
            for (ClassEntry member : model.findAttribute(Attributes.nestMembers())
                    .map(NestMembersAttribute::nestMembers)
                    .orElse(List.of())) {
                members.add(member.asSymbol());
                known++;
            }
            CallSites sites = new CallSites(FORMAT, model, host);
            if (sites.areLinkable()) {
                written.put(model.thisClass().asSymbol(), sites.link());
                written.putAll(sites.lambdas);
                members.addAll(sites.lambdas.keySet());
            }
        }
        if (members.size() > known) {
            ClassModel model = written.containsKey(host) ? FORMAT.parse(written.get(host)) : FORMAT.parse(file(host));
            written.put(
                    host,
                    FORMAT.transformClass(
                            model,
                            ClassTransform.dropping(element -> element instanceof NestMembersAttribute)
                                    .andThen(ClassTransform.endHandler(
                                            type -> type.with(NestMembersAttribute.ofSymbols(members))))));
        }
        members.forEach(member -> inUse.add(file(member)));
        for (Map.Entry<ClassDesc, byte[]> type : written.entrySet()) {
            Files.write(file(type.getKey()), type.getValue());
        }
    }

    private Path file(ClassDesc type) {
        String descriptor = type.descriptorString();
        return folder.resolve(descriptor.substring(1, descriptor.length() - 1) + ".class");
    }
}
