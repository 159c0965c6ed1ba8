package io.github.pyconvert;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.ConversionFailedException;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.util.Assert;

/** A value was refused, or a rule failed on it. The message gives the path, the value, the target and the reason. */
public class PyConversionException extends ConversionFailedException {

    private static final long serialVersionUID = 1L;

    private final String message;
    private final List<Problem> problems;
    private final boolean refusal;

    /**
     * @param problems at least one
     * @param refusal false if a rule or Python code threw {@code cause}
     */
    @SuppressWarnings("NullAway") // Spring declares a cause as required, but a refusal has none.
    public PyConversionException(
            String message,
            TypeDescriptor targetType,
            List<Problem> problems,
            boolean refusal,
            @Nullable Throwable cause) {
        super(null, targetType, null, cause);
        Assert.notEmpty(problems, "A conversion cannot fail without a problem");
        this.message = message;
        this.problems = List.copyOf(problems);
        this.refusal = refusal;
    }

    @Override
    public String getMessage() {
        return message;
    }

    /** Where the first problem is, such as {@code orders[41].quantity}. Empty for the value itself. */
    public String getPath() {
        return problems.get(0).path();
    }

    public String getReason() {
        return problems.get(0).reason();
    }

    /** One problem, or one for each violated constraint. */
    public List<Problem> getProblems() {
        return problems;
    }

    /** True if the value does not fit the target; false if a rule or Python code threw the cause. */
    public boolean isRefusal() {
        return refusal;
    }

    /** What is wrong at one place in a value. */
    public record Problem(String path, String reason) implements Serializable {}
}
