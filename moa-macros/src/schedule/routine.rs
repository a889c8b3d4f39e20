//! The functions of the runtime's `support` module that a plan is made of.

crate::form::spelled! {
    Routine {
        // Integers
        Position = "position",
        Abs = "abs",
        Floor = "floor",
        FloorByConstant = "floor_by_constant",
        Residue = "residue",
        Quotient = "quotient",
        Step = "step",
        Bounded = "bounded",
        BoundedIndex = "bounded_index",
        Pick = "pick",
        Locate = "locate",
        Min = "min",
        Exact = "exact",
        Saturated = "saturated",
        ExactAbs = "exact_abs",
        ExactQuotient = "exact_quotient",

        // Truths
        Both = "both",
        Either = "either",

        // Memory
        Promise = "promise",
        Read = "read",
        Write = "write",
        ReadRun = "read_run",
        WriteRun = "write_run",
        Sort = "sort",
        Item = "item",
        Copied = "copied",
        Lease = "lease",
        Leased = "leased",
        Cache = "cache",
        SharedCache = "shared_cache",

        // Small arrays
        ArrayOf = "array_of",
        AbsentArray = "absent_array",
        Unrolled = "unrolled",
        UnrolledArray = "unrolled_array",
        UnrolledIfFew = "unrolled_if_few",

        // Pieces and strips
        StepLength = "step_length",
        FloorLength = "floor_length",
        PieceEnd = "piece_end",
        Interior = "interior",
        BorderEnd = "border_end",
        IsInterior = "is_interior",
        StripEnd = "strip_end",
        TileLength = "tile_length",
        LongTileLength = "long_tile_length",

        // Square tiles
        TileSide = "tile_side",
        TileSideFor = "tile_side_for",
        IsLargeSquare = "is_large_square",
        SpareRoom = "spare_room",
        Square = "square",
        SquarePitch = "square_pitch",
        SquareSide = "square_side",
        CopyTransposed = "copy_transposed",

        // Carries
        FoldBlocked = "fold_blocked",
        FoldSparse = "fold_sparse",
        BlockTotals = "block_totals",
        AddBlock = "add_block",
        TotalOfBlocks = "total_of_blocks",
        BlockLength = "block_length",
        Blockwise = "blockwise",
        Leftwards = "leftwards",
        Seeded = "seeded",
        Feed = "feed",
        Finish = "finish",
        FetchAhead = "fetch_ahead",
        NoFetching = "no_fetching",
        SingleRows = "single_rows",
        RowsInFives = "rows_in_fives",
        NoLeader = "no_leader",
        CatchUp = "catch_up",
        FoldAcross = "fold_across",
        StrictOrder = "strict_order",
        OrderOfSum = "order_of_sum",
        FreeOrder = "free_order",
        Accumulate = "accumulate",

        Selecting = "selecting",
        NothingKept = "nothing_kept",
        EmptySlot = "empty_slot",
        Slot = "slot",
        Resume = "resume",

        // Elementary functions
        Sines = "sines",
        Cosines = "cosines",

        // Products
        HoldsFloats = "holds_floats",
        IsLargeProduct = "is_large_product",
        SymmetricProduct = "symmetric_product",
        ProductInAnyOrder = "product_in_any_order",
        ProductOfNumbers = "product_of_numbers",
        ProductOfExtremes = "product_of_extremes",
        ProductLeftwards = "product_leftwards",
        ProductBlockwise = "product_blockwise",

        // Lanes and threads
        Dispatch = "dispatch",
        DispatchUnlessSlight = "dispatch_unless_slight",
        KeepPassesApart = "keep_passes_apart",
        Crew = "crew",
        Coarse = "coarse",
        Equipped = "equipped",
        InParallel = "in_parallel",
        FoldInParallel = "fold_in_parallel",

        // Run-time rank
        WalkOfLoop = "walk_of_loop",
        WalkSum = "walk_sum",
        WalkLocated = "walk_located",
        WalkDivided = "walk_divided",
        Itinerary = "itinerary",
        TilesOf = "tiles_of",
        Travel = "travel",
    }
}
