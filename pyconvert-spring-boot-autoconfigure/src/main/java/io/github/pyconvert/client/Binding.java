package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyKeyword;
import io.github.pyconvert.PyKeywords;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyTuple;
import io.github.pyconvert.PyView;
import io.github.pyconvert.model.Hint;
import io.github.pyconvert.model.KotlinMethods;
import io.github.pyconvert.model.Names;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * A method matched with a function of a module or a method of an object.
 *
 * @param request what Python needs to bind it again, in another process
 * @param arguments the positional ones, then the keywords, then a map of keywords. A varargs' items follow
 */
record Binding(
        String name,
        Access access,
        List<Object> request,
        List<Argument> arguments,
        Signature signature,
        Raises raises) {

    private static final String PY = "_pyconvert.client.binding:";
    static final String CALL = PY + "call";
    static final String CLOSE = PY + "close";
    static final String LEFT_OUT = PY + "left_out";

    /**
     * Runs on a lane. An {@link IllegalArgumentException} says how they do not match.
     *
     * @param label what messages call the owner
     */
    static Binding of(Handle owner, String label, Class<?> type, Method method) {
        Signature signature = Signature.of(method);
        Assert.isTrue(
                !KotlinMethods.hasValueClass(method),
                "Kotlin passes a value class, such as Duration or UInt, as its inner value, which is not what it stands for."
                        + " Declare the type that Python should see, such as java.time.Duration or Long");
        if (signature.isBatch()) {
            Batching.check(signature);
        } else if (signature.isReplicated()) {
            ReplicatedResult.check(type, signature);
        }
        Assert.isTrue(
                signature.parameters().stream()
                        .noneMatch(each -> each.isAnnotationPresent(PyTuple.class)
                                && (signature.isBatch()
                                        || each.isAnnotationPresent(PyView.class)
                                        || each.isAnnotationPresent(PyKeywords.class))),
                "A parameter with @PyTuple cannot have @PyView or @PyKeywords. For @PyBatch, put it on the record");
        if (signature.block() != null) {
            WithCall.check(type, signature);
        }
        BoundPython python = owner.python();
        Access declared = Access.of(signature);
        String found = spelling(owner, declared);
        Access access = found != null ? declared : without(owner, type, method, declared);
        String name = found != null ? found : access.name();
        Assert.isTrue(!signature.isBatch() || access.isCall(), "@PyBatch is for a method that calls a function");
        List<Integer> order = order(signature);
        List<Object> request = request(signature, access, name);
        Object[] verdict = (Object[]) requireNonNull(python.askPlain(PY + "check", owner, label, request));
        if (!verdict[0].equals("")) {
            List<String> names =
                    ((List<?>) verdict[1]).stream().map(String::valueOf).toList();
            String wanted = (String) verdict[2];
            throw new IllegalArgumentException(verdict[0]
                    + (wanted.isEmpty() || names.isEmpty()
                            ? ""
                            : ". The nearest names are " + Names.nearest(wanted, names)));
        }
        if (signature.isBatch()) {
            BatchInvoker.checkHints(owner, request);
        }
        List<Hint> hints = Hint.described(verdict[1]);
        List<Argument> arguments = IntStream.range(0, order.size())
                .mapToObj(i -> new Argument(order.get(i), signature.parameters().get(order.get(i)), hints.get(i)))
                .toList();
        return new Binding(
                label + "." + (!name.isEmpty() ? name : access.isCall() ? "__call__" : method.getName()),
                access,
                request,
                arguments,
                signature,
                Raises.of(type, signature, owner));
    }

    /** The indexes of the parameters, in the order in which they are sent. A varargs is not among them. */
    static List<Integer> order(Signature signature) {
        List<Parameter> parameters = signature.parameters();
        return IntStream.range(0, parameters.size() - (signature.spread() ? 1 : 0))
                .boxed()
                .sorted(Comparator.comparing(i -> rank(parameters.get(i))))
                .toList();
    }

    /** What the method passes to the function of this name. */
    static List<Object> request(Signature signature, Access access, String name) {
        List<Parameter> parameters = signature.parameters();
        List<List<String>> keywords = parameters.stream()
                .filter(p -> rank(p) == 1)
                .map(Binding::keyword)
                .toList();
        long maps = parameters.stream().filter(p -> rank(p) == 2).count();
        Assert.isTrue(maps < 2, "Only one parameter can have @PyKeywords");
        return List.of(
                name,
                access.kind(),
                order(signature).size() - keywords.size() - maps,
                keywords,
                maps > 0,
                signature.spread());
    }

    /** Whether the owner has a method for this one. Runs on a lane. */
    static boolean exists(Handle owner, Method method) {
        return spelling(owner, Access.of(Signature.of(method))) != null;
    }

    static boolean wasImportedHere(String module, BoundPython python) {
        return Boolean.TRUE.equals(python.askPlain(PY + "imported_here", module));
    }

    /**
     * Has Python keep the function that {@link #CALL} calls. Runs on a lane.
     *
     * @param forAny whether it is to serve any object like this one, which each call then passes first
     */
    void install(Handle owner, long key, boolean forAny) {
        owner.python().askPlain(PY + "bind", key, owner, request, forAny);
    }

    /** Whether another copy's function asks for the same forms of its arguments. */
    boolean sendsAs(Binding other) {
        return IntStream.range(0, arguments.size())
                .allMatch(i -> arguments.get(i).hint.sendsAs(other.arguments.get(i).hint));
    }

    static boolean isPositional(Parameter parameter) {
        return rank(parameter) == 0;
    }

    private static @Nullable String spelling(Handle owner, Access access) {
        return access.spellings().isEmpty()
                ? null
                : (String) owner.python().askPlain(PY + "spelling", owner, access.spellings(), access.isCall());
    }

    /** What a method does if the owner has nothing of its name. A callable stands for an interface's only method. */
    private static Access without(Handle owner, Class<?> type, Method method, Access declared) {
        Access standard = Access.standard(type, method);
        if (standard != null) {
            return standard;
        }
        return declared.isNamedCall()
                        && owner.type().isA("collections.abc:Callable")
                        && !method.isAnnotationPresent(PyName.class)
                        && ObjectProxy.toBind(type).size() == 1
                ? Access.CALL_OWNER
                : declared;
    }

    private static int rank(Parameter parameter) {
        boolean map = parameter.isAnnotationPresent(PyKeywords.class);
        Assert.isTrue(!map || Map.class.isAssignableFrom(parameter.getType()), "@PyKeywords needs a Map");
        return map ? 2 : parameter.isAnnotationPresent(PyKeyword.class) ? 1 : 0;
    }

    /** Its spellings, of which Python takes the one that the function has. */
    private static List<String> keyword(Parameter parameter) {
        String given = parameter.getAnnotation(PyKeyword.class).value();
        Assert.isTrue(
                !given.isEmpty() || parameter.isNamePresent(),
                "@PyKeyword needs a value, unless the code is compiled with -parameters");
        return given.isEmpty() ? Access.spellings(parameter.getName()) : List.of(given);
    }

    record Argument(int index, Parameter parameter, Hint hint) {}
}
