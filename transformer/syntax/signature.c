#include "syntax/signature.h"

#include "support/text.h"

static const char *shape_of(const Type *type) {
    return type->kind == TYPE_POINTER ? "*" : type->identity;
}

Signature signature_from(const Type *result, Types parameters) {
    Signature signature = {result->identity, shape_of(result), false};
    EACH (type, parameters) {
        signature.exact = format("%s;%s", signature.exact, type->identity);
        signature.shape = format("%s;%s", signature.shape, shape_of(type));
    }
    return signature;
}

bool may_be_called_as(Signature function, Signature call) {
    return function.is_cast ? same(function.shape, call.shape) : same(function.exact, call.exact);
}
