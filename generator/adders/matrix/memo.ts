/** Results by key, forgotten all at once when their weights pass a limit. A result must depend on its key alone. */
export class Memo<Result> {
  private readonly results = new Map<string, Result>();
  private weight = 0;

  constructor(private readonly limit: number) {}

  get(key: string, compute: () => Result): Result {
    if (this.results.has(key)) return this.results.get(key) as Result;
    const result = compute();
    this.weight += key.length;
    if (this.weight > this.limit) {
      this.results.clear();
      this.weight = key.length;
    }
    this.results.set(key, result);
    return result;
  }
}
