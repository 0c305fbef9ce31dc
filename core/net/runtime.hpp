// The real strands and the real network: Boost.Asio, with TLS 1.3 and certificates on both sides.
#pragma once

#include "core/net/strand.hpp"
#include "core/net/transport.hpp"

#include <memory>

namespace centipede {

/// A strand with its own way onto the network.
struct Member {
    /// Lives as long as the runtime.
    Strand* strand = nullptr;
    std::unique_ptr<Transport> transport;
};

/// Destroy what runs on its strands, on those strands, before destroying it.
class Runtime {
public:
    explicit Runtime(std::size_t threads);
    ~Runtime();

    /// Any thread may call this. The member speaks as the holder of the credentials.
    Result<Member> join(const Credentials& credentials);

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// Runs a task on a strand and waits for it. Never call this from a strand.
void runOn(Strand& strand, Task task);

/// Raises this process's limit on open files as far as allowed, and fails if that is below
/// `needed`.
Status allowOpenFiles(std::size_t needed);

} // namespace centipede
