package io.github.pyconvert.rules.outbound;

import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Calls whose arguments no rule may change. */
final class Calls {

    private Calls() {}

    static ToPython plain(String callable, Object... arguments) {
        List<@Nullable Object> plain = new ArrayList<>(arguments.length);
        for (Object argument : arguments) {
            plain.add(new SendAs.Plain(argument));
        }
        return new SendAs.Call(callable, plain);
    }
}
