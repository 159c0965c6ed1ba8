package io.github.pyconvert.rules.views;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyClass;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyRuleBuilder;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.model.Interfaces;
import io.github.pyconvert.rules.containers.ContainerRules;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.Handover;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.view.PyDict;
import io.github.pyconvert.view.PyIO;
import io.github.pyconvert.view.PyIterable;
import io.github.pyconvert.view.PyList;
import io.github.pyconvert.view.PyObjectArray;
import io.github.pyconvert.view.PyPandasDataFrame;
import io.github.pyconvert.view.PySet;
import io.github.pyconvert.view.PyTable;
import io.github.pyconvert.view.containers.ContainerViews;
import io.github.pyconvert.view.files.FileView;
import io.github.pyconvert.view.objects.ObjectViews;
import io.github.pyconvert.view.tables.TableView;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.BaseStream;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;

/** Live views, lazy iteration, functional interfaces and an application's own wrappers. */
public final class ViewRules {

    private static final String PY = "_pyconvert.rules.views:";
    private static final PyReader CONTENTS = PyReader.of(PY + "contents");

    private static final String SEQUENCE = "collections.abc:Sequence";
    private static final String MAPPING = "collections.abc:Mapping";
    private static final String FILE = "io:IOBase";
    private static final String FRAME = "pandas:DataFrame";

    private ViewRules() {}

    public static void addTo(RuleList rules) {
        rules.add("iterator", ContainerRules.iterable(Iterator.class))
                .note("lazy")
                .when(Conditions.targetIs(Iterator.class))
                .prepare((type, target) ->
                        keeping(value -> ContainerViews.iterator(value, target.argument(Iterator.class, 0))));
        rules.add("stream", ContainerRules.iterable(BaseStream.class))
                .note("lazy: `Stream`, `IntStream`, `LongStream`, `DoubleStream`")
                .prepare((type, target) -> stream(target));
        rules.add("iterable-view", ContainerRules.iterable(PyIterable.class)).prepare(view(ContainerViews::iterable));
        rules.add("sequence-view", untyped(SEQUENCE, PyList.class))
                .when((type, target) -> !type.isA("builtins:str"))
                .prepare(view(ContainerViews::list));
        rules.add("extension-array-view", "pandas.api.extensions:ExtensionArray", PyList.class)
                .prepare(view(ContainerViews::list));
        rules.add("set-view", untyped("collections.abc:Set", PySet.class)).prepare(view(ContainerViews::set));
        rules.add("mapping-view", untyped(MAPPING, PyDict.class)).prepare(view(ContainerViews::dict));
        rules.add("file-view", untyped(FILE, PyIO.class)).convert(keeping(FileView::of));
        rules.add("file-to-input-stream", file(InputStream.class, PyIO::inputStream));
        rules.add("file-to-output-stream", file(OutputStream.class, PyIO::outputStream));
        rules.add("file-to-reader", file(Reader.class, PyIO::reader));
        rules.add("file-to-writer", file(Writer.class, PyIO::writer));
        rules.add("file-to-bytes", FILE, byte[].class)
                .note("all of a file that can seek, wherever its position is")
                .convert(new Handover(CONTENTS));
        rules.add("object-array-view", "numpy:ndarray", PyObjectArray.class)
                .convert(keeping(ContainerViews::objectArray));
        rules.add("sequence-to-object-array", SEQUENCE, PyObjectArray.class)
                .convert(keeping(ContainerViews::objectArray));
        rules.add("frame-view", FRAME, PyPandasDataFrame.class, PyTable.class).convert(keeping(TableView::of));
        rules.add("columns-view", table(MAPPING)).note("a mapping of columns").convert(keeping(TableView::of));
        rules.add("rows-view", table(SEQUENCE)).note("a sequence of rows").convert(keeping(TableView::of));
        rules.add("exception", "builtins:BaseException", Throwable.class, Object.class)
                .note("`PyException`; on request, and in `view` mode")
                .when((type, target) ->
                        Throwable.class.isAssignableFrom(target.type()) || target.untyped() == PyOptions.Untyped.VIEW)
                .convert(keeping(ObjectViews::exception));
        rules.add("callable", "collections.abc:Callable", Object.class)
                .note("any functional interface")
                .when((type, target) -> Conditions.wantsContent(target) && isFunction(target.type()))
                .prepare(view(ObjectViews::function));
        rules.add("wrapper", "builtins:object", PyWrapper.class)
                .note("a class of your own, with a constructor that takes a `Py`")
                .prepare((type, target) -> wrapper(target.type()));
    }

    /** To close an object must not call it. */
    private static boolean isFunction(Class<?> type) {
        Method method = Interfaces.functionalMethod(type);
        return method != null
                && !type.isAnnotationPresent(PyClass.class)
                && !(AutoCloseable.class.isAssignableFrom(type)
                        && method.getName().equals("close"));
    }

    private static PyRuleBuilder untyped(String from, Class<?> view) {
        return PyRule.from(from)
                .to(view)
                .scope(Object.class)
                .description("on request, and in `view` mode")
                .when(Conditions.targetIs(view).or(Conditions.inMode(PyOptions.Untyped.VIEW)));
    }

    private static PyRuleBuilder table(String from) {
        return PyRule.from(from)
                .to(PyTable.class)
                .when((type, target) ->
                        target.type() == PyTable.class && !type.isA("builtins:str") && !type.isA("buffer"));
    }

    private static PyRule file(Class<?> to, Function<PyIO, Object> stream) {
        return PyRule.from(FILE)
                .to(to)
                .when(Conditions.targetIs(to))
                .convert(keeping(value -> stream.apply(FileView.of(value))));
    }

    private static PyConversion keeping(Function<Py, Object> make) {
        return (value, context) -> make.apply(context.keep(value));
    }

    private static BiFunction<PyType, PyTarget, @Nullable PyConversion> view(BiFunction<Py, PyTarget, Object> make) {
        return (type, target) -> keeping(value -> make.apply(value, target));
    }

    private static @Nullable PyConversion stream(PyTarget target) {
        Class<?> type = target.type();
        if (type == IntStream.class) {
            return keeping(
                    value -> ContainerViews.stream(value, target.of(int.class)).mapToInt(item -> (Integer) item));
        } else if (type == LongStream.class) {
            return keeping(
                    value -> ContainerViews.stream(value, target.of(long.class)).mapToLong(item -> (Long) item));
        } else if (type == DoubleStream.class) {
            return keeping(value ->
                    ContainerViews.stream(value, target.of(double.class)).mapToDouble(item -> (Double) item));
        }
        return type == Stream.class
                ? keeping(value -> ContainerViews.stream(value, target.argument(Stream.class, 0)))
                : null;
    }

    private static @Nullable PyConversion wrapper(Class<?> type) {
        return Arrays.stream(type.getDeclaredConstructors())
                .filter(constructor -> Arrays.equals(constructor.getParameterTypes(), new Class<?>[] {Py.class})
                        && !Modifier.isAbstract(type.getModifiers()))
                .findFirst()
                .map(constructor -> keeping(value -> BeanUtils.instantiateClass(constructor, value)))
                .orElse(null);
    }
}
