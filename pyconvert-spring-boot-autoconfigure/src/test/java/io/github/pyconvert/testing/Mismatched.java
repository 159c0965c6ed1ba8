package io.github.pyconvert.testing;

import io.github.pyconvert.PyKeyword;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;

/** Interfaces that do not match their modules, kept apart from the packages that tests scan. */
public final class Mismatched {

    private Mismatched() {}

    @PythonModule("shop")
    interface WrongShop {
        void totalPrize();

        void same(int a, int b);

        void totalPrice(Object order, @PyKeyword double discont);
    }

    @PythonModule("absent")
    interface AbsentModule {}

    @EnablePython(modules = WrongShop.class)
    public static class Wrong {}

    @EnablePython(modules = AbsentModule.class)
    public static class Absent {}
}
