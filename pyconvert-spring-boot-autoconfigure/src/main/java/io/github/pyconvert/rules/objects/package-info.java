/** Internal: rules for records, JavaBeans and unions. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.objects;
