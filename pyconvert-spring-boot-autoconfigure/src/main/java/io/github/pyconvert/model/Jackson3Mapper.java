package io.github.pyconvert.model;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import io.github.pyconvert.PyIgnore;
import io.github.pyconvert.PyName;
import java.lang.reflect.Type;
import java.util.Date;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JacksonSerializable;
import tools.jackson.databind.PropertyNamingStrategy;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.deser.DeserializationContextExt;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.JacksonAnnotationIntrospector;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.PropertyWriter;

/** Loaded only where Jackson 3 is. */
final class Jackson3Mapper implements JacksonMapper {

    static final JacksonMapper INSTANCE = new Jackson3Mapper();

    private final JsonMapper mapper = JsonMapper.builder()
            .annotationIntrospector(new Ignoring())
            .findAndAddModules()
            .withConfigOverride(Date.class, date -> date.setFormat(JsonFormat.Value.forLeniency(false)))
            .propertyNamingStrategy(new Naming())
            .enable(
                    DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                    DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .enable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .disable(DateTimeFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
            .build();

    @Override
    public @Nullable Object write(Object value) {
        return mapper.convertValue(value, Object.class);
    }

    @Override
    public Map<?, ?> write(Object owner, Property property) {
        return mapper.convertValue(new OneProperty(owner, property), Map.class);
    }

    @Override
    public @Nullable Object read(@Nullable Object plain, Type type) {
        return mapper.convertValue(plain, mapper.constructType(type));
    }

    @Override
    public @Nullable Object read(@Nullable Object plain, Type owner, Property property) {
        DeserializationContextExt context = mapper._deserializationContext();
        if (context.findContextualValueDeserializer(mapper.constructType(owner), null)
                instanceof BeanDeserializerBase bean) {
            for (Iterator<SettableBeanProperty> all : List.of(bean.creatorProperties(), bean.properties())) {
                while (all.hasNext()) {
                    SettableBeanProperty next = all.next();
                    if (JacksonMapper.isSame(property, next.getName(), null)) {
                        try (JsonParser parser = context.treeAsTokens(mapper.valueToTree(plain))) {
                            parser.nextToken();
                            return next.deserialize(parser, context.assignParser(parser));
                        }
                    }
                }
            }
        }
        throw new IllegalStateException("Jackson does not read this property");
    }

    @Override
    public Set<String> names(Class<?> type) {
        Set<String> names = new HashSet<>();
        mapper._serializationContext()
                .findValueSerializer(type)
                .properties()
                .forEachRemaining(each -> names.add(each.getName()));
        return names;
    }

    private record OneProperty(Object owner, Property property) implements JacksonSerializable {

        @Override
        public void serialize(JsonGenerator out, SerializationContext context) {
            out.writeStartObject();
            for (Iterator<PropertyWriter> all =
                            context.findValueSerializer(owner.getClass()).properties();
                    all.hasNext(); ) {
                PropertyWriter next = all.next();
                if (JacksonMapper.isSame(
                        property, next.getName(), next.getMember().getMember())) {
                    try {
                        next.serializeAsProperty(owner, out, context);
                    } catch (Exception e) {
                        ReflectionUtils.rethrowRuntimeException(e);
                    }
                }
            }
            out.writeEndObject();
        }

        @Override
        public void serializeWithType(JsonGenerator out, SerializationContext context, TypeSerializer types) {
            serialize(out, context);
        }
    }

    private static final class Ignoring extends JacksonAnnotationIntrospector {

        private static final long serialVersionUID = 1;

        /** A marker alone yields to a {@code @JsonProperty} on another accessor. */
        @Override
        public JsonIgnoreProperties.Value findPropertyIgnoralByName(MapperConfig<?> config, Annotated element) {
            JsonIgnoreProperties.Value own = super.findPropertyIgnoralByName(config, element);
            return element instanceof AnnotatedClass ? JacksonMapper.withIgnored(own, element.getRawType()) : own;
        }

        @Override
        public boolean hasIgnoreMarker(MapperConfig<?> config, AnnotatedMember member) {
            return member.hasAnnotation(PyIgnore.class) || super.hasIgnoreMarker(config, member);
        }
    }

    private static final class Naming extends PropertyNamingStrategy {

        private static final long serialVersionUID = 1;

        @Override
        public String nameForField(MapperConfig<?> config, AnnotatedField member, String name) {
            return JacksonMapper.name(member.getAnnotation(PyName.class), name);
        }

        @Override
        public String nameForGetterMethod(MapperConfig<?> config, AnnotatedMethod member, String name) {
            return JacksonMapper.name(member.getAnnotation(PyName.class), name);
        }

        @Override
        public String nameForSetterMethod(MapperConfig<?> config, AnnotatedMethod member, String name) {
            return JacksonMapper.name(member.getAnnotation(PyName.class), name);
        }

        @Override
        public String nameForConstructorParameter(MapperConfig<?> config, AnnotatedParameter member, String name) {
            return JacksonMapper.name(member.getAnnotation(PyName.class), name);
        }
    }
}
