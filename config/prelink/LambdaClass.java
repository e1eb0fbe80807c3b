import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_void;
import static java.lang.constant.ConstantDescs.CLASS_INIT_NAME;
import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;

import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.attribute.NestHostAttribute;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.DirectMethodHandleDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodType;
import java.util.List;

/** The class that {@code LambdaMetafactory} would make for a lambda or a method reference. */
final class LambdaClass {
    /** The static method that takes the captured values and gives an instance. */
    static final String FACTORY = "of$";

    private static final String SHARED = "shared";
    private static final List<Class<?>> PRIMITIVES = List.of(
            boolean.class, byte.class, char.class, short.class, int.class, long.class, float.class, double.class);

    private final ClassDesc self;
    private final String name;
    private final MethodTypeDesc factory;
    private final MethodTypeDesc constructor;
    private final MethodTypeDesc erased;
    private final DirectMethodHandleDesc target;
    private final MethodTypeDesc declared;

    LambdaClass(ClassDesc self, InvokeDynamicInstruction site) {
        this.self = self;
        name = site.name().stringValue();
        factory = site.typeSymbol();
        constructor = factory.changeReturnType(CD_void);
        erased = (MethodTypeDesc) site.bootstrapArgs().get(0);
        target = (DirectMethodHandleDesc) site.bootstrapArgs().get(1);
        declared = (MethodTypeDesc) site.bootstrapArgs().get(2);
    }

    void build(ClassBuilder type, ClassDesc host) {
        type.withFlags(ClassFile.ACC_FINAL | ClassFile.ACC_SYNTHETIC)
                .withInterfaceSymbols(factory.returnType())
                .with(NestHostAttribute.of(host))
                .withMethodBody(INIT_NAME, constructor, ClassFile.ACC_PRIVATE, this::construct)
                .withMethodBody(name, erased, ClassFile.ACC_PUBLIC, this::forward);
        for (int i = 0; i < factory.parameterCount(); i++) {
            type.withField("captured" + i, factory.parameterType(i), ClassFile.ACC_PRIVATE | ClassFile.ACC_FINAL);
        }
        if (factory.parameterCount() > 0) {
            type.withMethodBody(FACTORY, factory, ClassFile.ACC_STATIC, code -> create(code).areturn());
            return;
        }
        type.withField(SHARED, self, ClassFile.ACC_PRIVATE | ClassFile.ACC_STATIC | ClassFile.ACC_FINAL)
                .withMethodBody(CLASS_INIT_NAME, MTD_void, ClassFile.ACC_STATIC, code -> create(code)
                        .putstatic(self, SHARED, self)
                        .return_())
                .withMethodBody(FACTORY, factory, ClassFile.ACC_STATIC, code -> code.getstatic(self, SHARED, self)
                        .areturn());
    }

    private void construct(CodeBuilder code) {
        code.aload(0).invokespecial(CD_Object, INIT_NAME, MTD_void);
        for (int i = 0; i < factory.parameterCount(); i++) {
            load(code.aload(0), factory, i).putfield(self, "captured" + i, factory.parameterType(i));
        }
        code.return_();
    }

    private CodeBuilder create(CodeBuilder code) {
        code.new_(self).dup();
        for (int i = 0; i < factory.parameterCount(); i++) {
            load(code, factory, i);
        }
        return code.invokespecial(self, INIT_NAME, constructor);
    }

    private static CodeBuilder load(CodeBuilder code, MethodTypeDesc method, int parameter) {
        return code.loadLocal(TypeKind.from(method.parameterType(parameter)), code.parameterSlot(parameter));
    }

    private void forward(CodeBuilder code) {
        MethodTypeDesc called = target.invocationType();
        if (target.kind() == DirectMethodHandleDesc.Kind.CONSTRUCTOR) {
            code.new_(target.owner()).dup();
        }
        for (int i = 0; i < factory.parameterCount(); i++) {
            code.aload(0).getfield(self, "captured" + i, factory.parameterType(i));
        }
        for (int i = 0; i < erased.parameterCount(); i++) {
            convert(load(code, erased, i), erased.parameterType(i), declared.parameterType(i));
            convert(code, declared.parameterType(i), called.parameterType(factory.parameterCount() + i));
        }
        Opcode call = switch (target.kind()) {
            case STATIC, INTERFACE_STATIC -> Opcode.INVOKESTATIC;
            case CONSTRUCTOR -> Opcode.INVOKESPECIAL;
            default -> target.isOwnerInterface() ? Opcode.INVOKEINTERFACE : Opcode.INVOKEVIRTUAL;
        };
        code.invoke(
                call,
                target.owner(),
                target.methodName(),
                MethodTypeDesc.ofDescriptor(target.lookupDescriptor()),
                target.isOwnerInterface());
        // Returning from a void method drops whatever the target has left on the stack.
        if (!erased.returnType().equals(CD_void)) {
            convert(code, called.returnType(), erased.returnType());
        }
        code.return_(TypeKind.from(erased.returnType()));
    }

    /** Casts, boxes, unboxes or widens the value on top of the stack. */
    private static void convert(CodeBuilder code, ClassDesc from, ClassDesc to) {
        if (from.isPrimitive() && to.isPrimitive()) {
            if (TypeKind.from(from).asLoadable() != TypeKind.from(to).asLoadable()) {
                code.conversion(TypeKind.from(from).asLoadable(), TypeKind.from(to));
            }
        } else if (from.isPrimitive()) {
            code.invokestatic(box(from), "valueOf", MethodTypeDesc.of(box(from), from));
        } else if (to.isPrimitive()) {
            // A generic value may be any number, and a character widens only once it is unboxed.
            ClassDesc unboxed = from.displayName().equals("Character") ? ClassDesc.ofDescriptor("C") : to;
            ClassDesc holder = "ZC".contains(unboxed.descriptorString()) ? box(unboxed) : ClassDesc.of("java.lang.Number");
            code.checkcast(holder).invokevirtual(holder, unboxed.displayName() + "Value", MethodTypeDesc.of(unboxed));
            convert(code, unboxed, to);
        } else if (!from.equals(to) && !to.equals(CD_Object)) {
            code.checkcast(to);
        }
    }

    static ClassDesc box(ClassDesc primitive) {
        Class<?> type = PRIMITIVES.stream()
                .filter(each -> each.descriptorString().equals(primitive.descriptorString()))
                .findFirst()
                .orElseThrow();
        return ClassDesc.of(MethodType.methodType(type).wrap().returnType().getName());
    }
}
