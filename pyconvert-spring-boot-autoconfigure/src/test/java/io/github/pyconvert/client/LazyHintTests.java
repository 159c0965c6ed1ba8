package io.github.pyconvert.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.testing.TestPython;
import java.util.List;
import org.junit.jupiter.api.Test;

class LazyHintTests {

    record Item(int count) {}

    @PythonModule("lazily_hinted")
    interface Lazy {
        List<String> kinds(List<Item> rows, Item item, Item other);
    }

    @EnablePython(modules = Lazy.class)
    static class Application {}

    @Test
    void aNameThatOnlyATypeCheckerKnowsSpoilsNoOtherHint() {
        Item item = new Item(1);
        TestPython.runner()
                .withUserConfiguration(Application.class)
                .run(context -> assertThat(context.getBean(Lazy.class).kinds(List.of(item), item, item))
                        .containsExactly("DataFrame", "Item", "dict"));
    }
}
