"""Calls by address, so that the search is compiled once for every model and allocator.

An interface declares each step as a function with annotations and no body. In a kernel, a call to
that function goes to the address that the case holds for it.
"""

from typing import Any

from numba.core import cgutils, types
from numba.core.dispatcher import Dispatcher
from numba.core.typing.templates import ConcreteTemplate, infer_global
from numba.extending import lower_builtin

from problems.compiled.jit import Function
from problems.compiled.records import MOST_STEPS
from problems.compiled.typed import signature_of

Job = tuple[Any, Any]  # A compiled function, and the signature to compile it for.


class Steps:
    """The steps of one interface, whose addresses are in the case's field `table`.

    Each declaration takes the case first. Without `passes_case` an implementation does not get it,
    and gets in place of the last argument, an address, the record that lies there.
    """

    def __init__(self, table: str, passes_case: bool) -> None:
        self._table, self._passes_case = table, passes_case
        self.signatures: dict[str, Any] = {}

    def declare(self, stub: Function) -> Function:
        slot, signature = len(self.signatures), signature_of(stub)
        assert slot < MOST_STEPS
        self.signatures[stub.__name__.lstrip("_")] = signature

        class Typing(ConcreteTemplate):
            key, cases = stub, (signature,)

        infer_global(stub, types.Function(Typing))

        @lower_builtin(stub, *signature.args)
        def call(context: Any, builder: Any, _: Any, values: Any) -> Any:
            kinds, values = list(signature.args), list(values)
            offset = kinds[0].offset(self._table) + 8 * slot
            address = builder.load(
                cgutils.get_record_member(
                    builder, values[0], offset, context.get_value_type(types.int64)
                )
            )
            if not self._passes_case:
                kinds = [*kinds[1:-1], types.voidptr]
                values = [*values[1:-1], builder.inttoptr(values[-1], cgutils.voidptr_t)]
            # numba's own convention, by which an exception reaches the kernel's caller.
            convention, result = context.call_conv, signature.return_type
            pointer = convention.get_function_type(result, kinds).as_pointer()
            status, value = convention.call_function(
                builder, builder.inttoptr(address, pointer), result, kinds, values
            )
            with cgutils.if_unlikely(builder, status.is_error):
                convention.return_status_propagate(builder, status)
            return value

        return stub

    def jobs(self, implementation: object, record: Any = None) -> list[Job]:
        """Each step, which is the implementation's attribute of that name, with its signature.

        `record` is the numba type of what lies at the address, where the case is not passed.
        """
        jobs = []
        for name, declared in self.signatures.items():
            function = getattr(implementation, name)
            if not isinstance(function, Dispatcher):
                raise TypeError(f"{name} must be a function marked with @step, not {function!r}.")
            kinds = declared.args if self._passes_case else (*declared.args[1:-1], record)
            jobs.append((function, declared.return_type(*kinds)))
        return jobs


def address_of(function: Any, signature: Any) -> int:
    """Compile a step, or load it, and give the address at which kernels call it."""
    function.compile(signature)
    compiled = function.overloads[signature.args]
    if compiled.signature != signature:
        raise TypeError(f"{function.__name__} must return {signature.return_type}.")
    address = compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name)
    assert address, f"numba gave no address for {function.__name__}"
    return address
