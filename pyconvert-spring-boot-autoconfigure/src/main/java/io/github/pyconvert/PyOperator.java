package io.github.pyconvert;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes an interface method apply one of Python's operators to the object.
 *
 * <pre>{@code
 * interface Sheet {
 *     @PyOperator("[]")  Cell cell(String name);                 // sheet[name]
 *     @PyOperator("[]=") void put(String name, Object value);    // sheet[name] = value
 *     @PyOperator("len") int size();                             // len(sheet)
 * }
 * }</pre>
 *
 * <p>With {@link PyName}, it applies to that attribute of the object, or of the module.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface PyOperator {

    /**
     * The operator, as Python writes it.
     *
     * <ul>
     *   <li>Items: {@code []}, {@code []=} and {@code del []}, where several keys make a tuple, and {@code in}.
     *   <li>A call: {@code ()}.
     *   <li>With no parameter: {@code len iter bool str repr abs - + ~}.
     *   <li>With one: {@code == != < <= > >= + - * / // % ** @ & | ^ << >>}, and {@code +=} and its like.
     * </ul>
     */
    String value();
}
