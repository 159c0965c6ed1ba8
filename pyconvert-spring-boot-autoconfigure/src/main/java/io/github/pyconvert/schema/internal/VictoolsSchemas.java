package io.github.pyconvert.schema.internal;

import com.fasterxml.classmate.ResolvedType;
import com.github.victools.jsonschema.generator.CustomDefinition;
import com.github.victools.jsonschema.generator.Option;
import com.github.victools.jsonschema.generator.OptionPreset;
import com.github.victools.jsonschema.generator.SchemaGenerationContext;
import com.github.victools.jsonschema.generator.SchemaGenerator;
import com.github.victools.jsonschema.generator.SchemaGeneratorConfigBuilder;
import com.github.victools.jsonschema.generator.SchemaVersion;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.schema.PyJsonSchemas;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import tools.jackson.databind.node.ObjectNode;

/**
 * Victools describes the simple types, and keeps the definitions and the references between them. What depends on
 * pyconvert's own rules comes from {@link TargetSchemas}.
 */
public record VictoolsSchemas(BoundPython python) implements PyJsonSchemas {

    @Override
    public ObjectNode generate(Class<?> target) {
        return schemaOf(target);
    }

    @Override
    public ObjectNode generate(ParameterizedTypeReference<?> target) {
        return schemaOf(target);
    }

    private ObjectNode schemaOf(Object type) {
        PyTarget root = python.engine().target(type, python.options());
        Definitions definitions = new Definitions();
        SchemaGeneratorConfigBuilder config = new SchemaGeneratorConfigBuilder(
                        SchemaVersion.DRAFT_2020_12, OptionPreset.PLAIN_JSON)
                .with(
                        Option.STANDARD_FORMATS,
                        Option.DEFINITIONS_FOR_ALL_OBJECTS,
                        Option.ENUM_KEYWORD_FOR_SINGLE_VALUES)
                .without(Option.ALLOF_CLEANUP_AT_THE_END, Option.DUPLICATE_MEMBER_ATTRIBUTE_CLEANUP_AT_THE_END);
        config.forTypesInGeneral()
                .withCustomDefinitionProvider((resolved, context) -> define(resolved, context, root, definitions))
                .withTypeAttributeOverride(
                        (schema, scope, context) -> fill(schema, scope.getType(), context, definitions))
                .withDefinitionNamingStrategy((key, context) -> definitions.nameOf(key.getType()));
        return new SchemaGenerator(config.build()).generateSchema(Root.class);
    }

    private @Nullable CustomDefinition define(
            ResolvedType type, SchemaGenerationContext context, PyTarget root, Definitions definitions) {

        if (type.getErasedType() == Root.class) {
            return new CustomDefinition(
                    new TargetSchemas(context, definitions, python).use(root),
                    CustomDefinition.DefinitionType.INLINE,
                    CustomDefinition.AttributeInclusion.NO);
        }
        PyTarget defined = definitions.targetOf(type);
        return defined == null
                ? null
                : new CustomDefinition(
                        TargetSchemas.node(),
                        CustomDefinition.DefinitionType.STANDARD,
                        CustomDefinition.AttributeInclusion.NO);
    }

    /** A definition starts empty and is filled once Victools has registered it, so that it can refer to itself. */
    private void fill(ObjectNode schema, ResolvedType type, SchemaGenerationContext context, Definitions definitions) {
        PyTarget defined = definitions.targetOf(type);
        if (defined != null) {
            schema.setAll(new TargetSchemas(context, definitions, python).object(defined));
        }
    }

    /** Stands for the target, whose annotations no {@code Type} can carry. */
    private static final class Root {}
}
