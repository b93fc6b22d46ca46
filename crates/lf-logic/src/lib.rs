//! Logic files and notation for lframe.
