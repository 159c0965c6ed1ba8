package io.github.pyconvert.model;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.PropertyNamingStrategy;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.MapperConfig;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.deser.SettableBeanProperty;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.introspect.AnnotatedField;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.AnnotatedMethod;
import com.fasterxml.jackson.databind.introspect.AnnotatedParameter;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.PropertyWriter;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import io.github.pyconvert.PyIgnore;
import io.github.pyconvert.PyName;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.Date;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Loaded only where Jackson 2 is. */
final class Jackson2Mapper implements JacksonMapper {

    static final JacksonMapper INSTANCE = new Jackson2Mapper();

    private final JsonMapper mapper = JsonMapper.builder()
            .annotationIntrospector(new Ignoring())
            .findAndAddModules()
            .withConfigOverride(Date.class, date -> date.setFormat(JsonFormat.Value.forLeniency(false)))
            .propertyNamingStrategy(new Naming())
            .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .disable(
                    DeserializationFeature.ACCEPT_FLOAT_AS_INT,
                    DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
            .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS, SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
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
    public @Nullable Object read(@Nullable Object plain, Type owner, Property property) throws IOException {
        TokenBuffer tokens = new TokenBuffer(mapper, false);
        mapper.writeValue(tokens, plain);
        try (JsonParser parser = tokens.asParserOnFirstToken()) {
            DeserializationContext context = ((DefaultDeserializationContext) mapper.getDeserializationContext())
                    .createInstance(mapper.getDeserializationConfig(), parser, null);
            if (context.findContextualValueDeserializer(mapper.constructType(owner), null)
                    instanceof BeanDeserializerBase bean) {
                for (Iterator<SettableBeanProperty> all : List.of(bean.creatorProperties(), bean.properties())) {
                    while (all.hasNext()) {
                        SettableBeanProperty next = all.next();
                        if (JacksonMapper.isSame(property, next.getName(), null)) {
                            return next.deserialize(parser, context);
                        }
                    }
                }
            }
        }
        throw new IllegalStateException("Jackson does not read this property");
    }

    @Override
    public Set<String> names(Class<?> type) throws IOException {
        Set<String> names = new HashSet<>();
        mapper.getSerializerProviderInstance()
                .findValueSerializer(type)
                .properties()
                .forEachRemaining(each -> names.add(each.getName()));
        return names;
    }

    private record OneProperty(Object owner, Property property) implements JsonSerializable {

        @Override
        public void serialize(JsonGenerator out, SerializerProvider context) throws IOException {
            out.writeStartObject();
            for (Iterator<PropertyWriter> all =
                            context.findValueSerializer(owner.getClass()).properties();
                    all.hasNext(); ) {
                PropertyWriter next = all.next();
                if (JacksonMapper.isSame(
                        property, next.getName(), next.getMember().getMember())) {
                    try {
                        next.serializeAsField(owner, out, context);
                    } catch (Exception e) {
                        throw new IOException(e);
                    }
                }
            }
            out.writeEndObject();
        }

        @Override
        public void serializeWithType(JsonGenerator out, SerializerProvider context, TypeSerializer types)
                throws IOException {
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
        public boolean hasIgnoreMarker(AnnotatedMember member) {
            return member.hasAnnotation(PyIgnore.class) || super.hasIgnoreMarker(member);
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
