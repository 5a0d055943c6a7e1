#[derive(Default)]
pub(crate) struct Lowered {
    pub literals: Vec<crate::Value>,
}
pub(crate) fn lower(_: &crate::program::Code) -> Lowered {
    Lowered::default()
}
