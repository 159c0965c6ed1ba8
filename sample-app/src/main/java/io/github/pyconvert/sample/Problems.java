package io.github.pyconvert.sample;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import java.util.stream.Collectors;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import tools.jackson.core.JacksonException;

/** Answers bad input with a 400 that names the path. */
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
    ProblemDetail raised(PyException e) {
        if (!e.getPythonType().equals("pricing.InvalidOrder")) {
            throw e;
        }
        String[] pathAndReason = e.getPythonMessage().split(": ", 2);
        return badRequest(pathAndReason[0], pathAndReason[1]);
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
