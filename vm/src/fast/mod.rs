pub(crate) fn run(
    _: &mut crate::exec::Core,
    _: &crate::Program,
    _: &mut crate::host::Dispatch,
    _: u64,
) -> Result<(), crate::exec::Interrupt> {
    Ok(())
}
