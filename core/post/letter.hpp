// A message or a receipt, signed by its sender and sealed to its recipient. Plain values.
#pragma once

#include "core/crypto/certificate.hpp"
#include "core/proto/drive.pb.h"

namespace centipede::drive {

inline constexpr std::size_t longestMessage = 20'000;
inline constexpr std::size_t mostAttachedBytes = 30'000'000;

struct OpenedLetter {
    std::string from;
    proto::Letter letter;
};

/// It fills in the version, and the size and hash of `file` if the letter names one.
Result<proto::SealedLetter> sealLetter(proto::Letter letter, std::string file,
                                       const Credentials& sender, const PublicKey& reader,
                                       Random& random);
/// Fails unless one of the site's people signed it.
Result<OpenedLetter> openLetter(const proto::SealedLetter& sealed, const ReadingKey& reader,
                                const Certificate& authority);
/// Fails unless it is the file that the letter was signed with.
Result<std::string> openAttachment(const proto::SealedLetter& sealed, const proto::Letter& letter,
                                   const ReadingKey& reader);

} // namespace centipede::drive
