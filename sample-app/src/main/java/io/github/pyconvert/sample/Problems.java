package io.github.pyconvert.sample;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyTimeoutException;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Collectors;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import tools.jackson.core.JacksonException;

/** Answers bad input with a 400 that names the path, and a Python that is too slow or too busy with a 504 or a 503. */
@RestControllerAdvice
class Problems {

    @ExceptionHandler
    ProblemDetail refused(PyConversionException e) {
        if (!e.isRefusal()) {
            throw e;
        }
        return badRequest(e.getPath(), e.getReason());
    }

    @ExceptionHandler
    ProblemDetail invalid(Pricing.InvalidOrder e) {
        return badRequest(e.path, e.reason);
    }

    @ExceptionHandler(PyTimeoutException.class)
    ProblemDetail late() {
        return ProblemDetail.forStatusAndDetail(HttpStatus.GATEWAY_TIMEOUT, "Python took too long");
    }

    @ExceptionHandler(RejectedExecutionException.class)
    ProblemDetail overloaded() {
        return ProblemDetail.forStatusAndDetail(HttpStatus.SERVICE_UNAVAILABLE, "Too many calls are waiting");
    }

    @ExceptionHandler
    ProblemDetail unreadable(JacksonException e) {
        String path = e.getPath().stream()
                .map(step ->
                        step.getPropertyName() != null ? "." + step.getPropertyName() : "[" + step.getIndex() + "]")
                .collect(Collectors.joining());
        return badRequest(path, "missing, or not of the right type");
    }

    private static ProblemDetail badRequest(String path, String reason) {
        ProblemDetail problem = ProblemDetail.forStatusAndDetail(HttpStatus.BAD_REQUEST, reason);
        problem.setProperty("path", path);
        return problem;
    }
}
