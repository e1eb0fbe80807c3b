import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Label;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDesc;
import java.lang.reflect.AccessFlag;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Replaces the {@code invokedynamic} instructions of one class with static calls. Rarer kinds are left to the JVM. */
final class CallSites {
    /** Stands between the name of a class and the number of its lambda. */
    static final String LAMBDA = "$$Lambda";

    /** The classes that {@link #link} has made. */
    final Map<ClassDesc, byte[]> lambdas = new LinkedHashMap<>();

    private final ClassFile format;
    private final ClassModel model;
    private final ClassDesc self;
    private final ClassDesc host;
    private final List<Consumer<ClassBuilder>> methods = new ArrayList<>();

    private enum Kind {
        LAMBDA,
        TYPE_SWITCH,
        RECORD_METHOD,
        OTHER
    }

    CallSites(ClassFile format, ClassModel model, ClassDesc host) {
        this.format = format;
        this.model = model;
        this.host = host;
        self = model.thisClass().asSymbol();
    }

    private static Kind kind(CodeElement element) {
        if (!(element instanceof InvokeDynamicInstruction site)) {
            return Kind.OTHER;
        }
        return switch (site.bootstrapMethod().owner().displayName() + "."
                + site.bootstrapMethod().methodName()) {
            case "LambdaMetafactory.metafactory" -> Kind.LAMBDA;
            case "SwitchBootstraps.typeSwitch" ->
                site.bootstrapArgs().stream().allMatch(label -> label instanceof ClassDesc type && !type.isPrimitive())
                        ? Kind.TYPE_SWITCH
                        : Kind.OTHER;
            case "ObjectMethods.bootstrap" -> site.name().equalsString("toString") ? Kind.OTHER : Kind.RECORD_METHOD;
            default -> Kind.OTHER;
        };
    }

    boolean areLinkable() {
        return model.methods().stream()
                .flatMap(method -> method.code().stream())
                .flatMap(code -> code.elementStream())
                .anyMatch(element -> kind(element) != Kind.OTHER);
    }

    byte[] link() {
        return format.transformClass(
                model,
                ClassTransform.transformingMethodBodies(this::replace)
                        .andThen(ClassTransform.endHandler(type -> methods.forEach(method -> method.accept(type)))));
    }

    private void replace(CodeBuilder code, CodeElement element) {
        Kind kind = kind(element);
        if (kind == Kind.OTHER) {
            code.with(element);
            return;
        }
        InvokeDynamicInstruction site = (InvokeDynamicInstruction) element;
        if (kind == Kind.LAMBDA) {
            ClassDesc lambda = ClassDesc.ofDescriptor(self.descriptorString().replace(";", LAMBDA + lambdas.size() + ";"));
            lambdas.put(lambda, format.build(lambda, type -> new LambdaClass(lambda, site).build(type, host)));
            code.invokestatic(lambda, LambdaClass.FACTORY, site.typeSymbol());
            return;
        }
        String name = site.name().stringValue() + "$" + methods.size();
        methods.add(type -> type.withMethodBody(
                name,
                site.typeSymbol(),
                ClassFile.ACC_PRIVATE | ClassFile.ACC_STATIC | ClassFile.ACC_SYNTHETIC,
                kind == Kind.TYPE_SWITCH
                        ? body -> typeSwitch(body, site.bootstrapArgs())
                        : body -> RecordMethods.write(body, self, site)));
        code.invokestatic(self, name, site.typeSymbol(), model.flags().has(AccessFlag.INTERFACE));
    }

    /** Given a value and the first case to try, returns the first case of its type, the number of cases, or -1 for null. */
    private static void typeSwitch(CodeBuilder code, List<ConstantDesc> cases) {
        Label present = code.newLabel();
        code.aload(0).ifnonnull(present).iconst_m1().ireturn().labelBinding(present);
        for (int i = 0; i < cases.size(); i++) {
            Label next = code.newLabel();
            code.iload(1).loadConstant(i).if_icmpgt(next);
            code.aload(0).instanceOf((ClassDesc) cases.get(i)).ifeq(next);
            code.loadConstant(i).ireturn().labelBinding(next);
        }
        code.loadConstant(cases.size()).ireturn();
    }
}
