"""The product kernel on one core, against OpenBLAS's best rate and against memory."""

import peers

RANKS = (8, 16, 24, 36, 48, 64)


def run(bench):
    one = {"POLYAD_THREADS": "1"}
    tables = [("", bench.micro("product", 1, *RANKS, env=one), None, 0.85)]
    if tables[0][1][0]["bits"] == 512:
        tables.append((", AVX-512 off", bench.micro("product", 1, *RANKS, env={**one, "DOTNET_EnableAVX512": "0"}), "Haswell", 0.80))
    tables.append((", 14 tensors from memory", bench.micro("product", 14, *RANKS, env=one), None, None))
    for dtype, size in (("float32", 4), ("float64", 8)):
        for label, rows, core, target in tables:
            read = bench.micro("read", (1 if target else 14) * 64 * 46 * 510 * size, env=one)
            blas = peers.blas_rate(dtype, threads=1, core=core)
            # A sweep needs both products, so their rate together is the harmonic mean.
            rates = [2 / (1 / row[dtype]["broadcast"] + 1 / row[dtype]["dot"]) for row in rows]
            shares = [rate / min(blas, 2e-9 * rank * read["bytes"] / size / read["seconds"]) for rate, rank in zip(rates, RANKS)]
            bench.row(f"{dtype}{label}, ranks {', '.join(map(str, RANKS))}",
                      f"{', '.join(f'{share:.0%}' for share in shares)} of the limit; OpenBLAS {blas:.0f} GFLOP/s",
                      *((f"{target:.0%}", min(shares) >= target) if target else ()))
