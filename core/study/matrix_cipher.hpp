// The Centipede paper's cipher, and why no footage is stored with it. It multiplies the data by an
// orthogonal matrix made from an RC4 key stream, so it is linear. Only the study links this.
#pragma once

#include "core/study/study.hpp"

namespace centipede::study {

/// One generated frame, encrypted that way and with our own cipher, and attacked alike.
struct CipherTrial {
    Picture original;
    /// Shares of the pixels that come back exactly: with the key, and with no key but knowing a
    /// few of the frame's blocks.
    double withKey = 0;
    double withoutKey = 0;
    double oursWithoutKey = 0;
    double shareKnown = 0;
    Picture broken;
    Picture oursAttacked;
    /// From the ciphertext alone, and how well that correlates with the frame.
    Picture leaked;
    double leakCorrelation = 0;
    /// Blocks that an altered ciphertext turned black with no sign of it, of those aimed at.
    double shareBlanked = 0;
    bool oursNoticedChange = false;
    /// Ciphertext bytes for each byte of the frame.
    double growth = 0;
};

Result<CipherTrial> tryMatrixCipher(std::uint64_t seed);
Status addMatrixCipher(Study& study, std::uint64_t seed);

} // namespace centipede::study
