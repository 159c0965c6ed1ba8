package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.environment.PythonEnvironmentException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Shows why there is no usable Python, and the fix, in place of a stack trace. */
final class PythonEnvironmentFailureAnalyzer extends AbstractFailureAnalyzer<PythonEnvironmentException> {

    @Override
    protected FailureAnalysis analyze(Throwable rootFailure, PythonEnvironmentException cause) {
        return new FailureAnalysis(cause.getMessage(), cause.getAction(), cause);
    }
}
