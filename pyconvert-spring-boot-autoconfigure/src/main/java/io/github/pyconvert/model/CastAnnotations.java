package io.github.pyconvert.model;

import io.github.pyconvert.PyCast;
import io.github.pyconvert.PyOptions;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import org.springframework.util.Assert;

/** Reads {@link PyCast}. */
final class CastAnnotations {

    private CastAnnotations() {}

    static PyOptions apply(List<Annotation> annotations, PyOptions inherited) {
        PyCast cast = Property.find(annotations, PyCast.class);
        if (cast == null) {
            return inherited;
        }
        PyOptions options = inherited
                .boolIsInt(flag(cast.boolIsInt(), inherited.boolIsInt()))
                .lossy(flag(cast.lossy(), inherited.lossy()))
                .acceptNan(flag(cast.acceptNan(), inherited.acceptNan()))
                .text(flag(cast.text(), inherited.text()))
                .boolStrings(
                        list(cast.trueStrings(), words(inherited, true)),
                        list(cast.falseStrings(), words(inherited, false)))
                .typePackages(list(cast.typePackages(), inherited.typePackages()));
        Assert.isTrue(cast.unknownKeys().length < 2, "@PyCast takes one value for unknownKeys");
        return cast.unknownKeys().length == 0 ? options : options.unknownKeys(cast.unknownKeys()[0]);
    }

    private static boolean flag(boolean[] given, boolean inherited) {
        Assert.isTrue(given.length < 2, "@PyCast takes one value for each switch");
        return given.length == 0 ? inherited : given[0];
    }

    private static List<String> list(String[] given, List<String> inherited) {
        return given.length == 1 && given[0].equals(PyCast.UNCHANGED) ? inherited : List.of(given);
    }

    private static List<String> words(PyOptions options, boolean meaning) {
        return options.boolStrings().entrySet().stream()
                .filter(word -> word.getValue() == meaning)
                .map(Map.Entry::getKey)
                .toList();
    }
}
