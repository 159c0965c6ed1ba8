package io.github.pyconvert.model;

import io.github.pyconvert.PyCast;
import io.github.pyconvert.PyOptions;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.util.Assert;

/** Reads {@link PyCast}. */
public final class CastAnnotations {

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
                        list(cast.trueStrings(), words(inherited.boolStrings(), true)),
                        list(cast.falseStrings(), words(inherited.boolStrings(), false)))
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

    /** The words of a table that have one meaning. */
    public static List<String> words(Map<String, Boolean> table, boolean meaning) {
        return table.entrySet().stream()
                .filter(word -> Objects.equals(word.getValue(), meaning))
                .map(Map.Entry::getKey)
                .toList();
    }
}
