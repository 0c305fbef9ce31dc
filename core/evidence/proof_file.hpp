// One camera's parts as it sealed and signed them, each with its own key and no other. One thread
// at a time.
#pragma once

#include "core/base/files.hpp"
#include "core/crypto/certificate.hpp"
#include "core/part/sealing.hpp"
#include "core/reader/clipper.hpp"

#include <fstream>

namespace centipede {

class ProofWriter {
public:
    explicit ProofWriter(Path file) : path_(std::move(file)) {}

    /// The first makes the file.
    Status add(const Disclosure& part, const Certificate& signer);
    Status sync();

private:
    Path path_;
    Descriptor file_;
    std::optional<PublicKey> lastSigner_;
};

class ProofReader {
public:
    /// A certificate, as DER, or a part.
    using Record = std::variant<std::string, Disclosure>;

    static Result<ProofReader> open(const Path& file);

    /// Nothing at the end. Only the form is checked.
    Result<std::optional<Record>> next();

private:
    ProofReader() = default;

    std::ifstream file_;
};

/// Turns a proof's parts into the stretches of its MP4s, in the same way for those who write them
/// and for those who check them.
class PartJoiner {
public:
    explicit PartJoiner(FootageSink& sink) : clipper_({}, sink) {}

    Status add(const SignedHeader& header, Part part);
    ReadReport finish() { return clipper_.finish(); }

    [[nodiscard]] WallTime end() const { return last_ ? (*last_)->time.to : earliestTime; }
    [[nodiscard]] const std::optional<SignedHeader>& last() const { return last_; }

private:
    Clipper clipper_;
    std::optional<SignedHeader> last_;
};

} // namespace centipede
