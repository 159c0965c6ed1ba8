package io.github.pyconvert.schema;

import org.springframework.core.ParameterizedTypeReference;
import tools.jackson.databind.node.ObjectNode;

/**
 * Describes, as JSON Schema 2020-12, the documents that convert to a target. A bean when victools' generator is on the
 * class path. A target that JSON cannot hold is an {@link IllegalArgumentException}.
 */
public interface PyJsonSchemas {

    ObjectNode generate(Class<?> target);

    /** Annotations on the type arguments count. */
    ObjectNode generate(ParameterizedTypeReference<?> target);
}
