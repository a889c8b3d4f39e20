//! What a schedule does with its loops, as `moa_explain!` tells it.

/// In the order in which they are told.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Decision {
    /// The axes of run-time rank become strides.
    Walk,
    /// A loop takes scans from state to state.
    Scan,
    /// A scan goes on only as far as it is read.
    Cursor,
    /// Loops keep their order, since elements accumulate.
    Accumulation,
    /// The step before runs band by band, just ahead of a reduction.
    Behind,
    Interior,
    Pieces,
    Product,
    /// Tiles of a product that a condition on the indices discards are skipped.
    Triangle,
    /// Of a matrix times its transpose, only one triangle is computed.
    Symmetric,
    /// A product whose rows are reduced is kept for a few rows at a time.
    KeptProduct,
    Squares,
    /// Square tiles are transposed before they are read.
    TurnedSquares,
    Strips,
    /// A costly term that neighbouring passes share is kept in a tile.
    Neighbours,
    /// So is one that a row shares with a reduction of that row.
    KeptRow,
    FoldAlong,
    /// Several reductions share a pass.
    JointFold,
    FoldAcross,
    FoldInOrder,
    Abreast,
    /// Two rows are reduced in one pass.
    Pairs,
    Batches,
    Dispatch,
    SharedLoop,
    SharedFold,
}
